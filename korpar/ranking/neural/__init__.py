"""The default scorer: a small BiLSTM over words, run with NumPy."""
