"""Grammars as data: feature structures, and the readers of lexicon and rule files."""
