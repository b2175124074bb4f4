"""Detection reads a file as a clerk does, and proposes its layout. All guessing happens here."""
