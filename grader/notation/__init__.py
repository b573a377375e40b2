"""Numbers, formulas and matrices as they are printed: as typed text, in a sentence, and in Typst."""
