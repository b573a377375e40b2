"""How numbers, formulas and matrices are printed.

`answer` builds a value into a tree of the nodes in `expression`. `text`, `inline` and `typst` print any such tree.
`typed` (keys that can be typed back) and `display` (documents) choose between decimals, fractions and roots.
"""
