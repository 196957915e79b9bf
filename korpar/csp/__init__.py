"""The constraint problem of a sentence, and how a grammar compiles to it."""
