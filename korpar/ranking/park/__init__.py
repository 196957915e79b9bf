"""The lexicalised generative model of Park, Kawahara, Kurohashi and Choi (2013)."""
