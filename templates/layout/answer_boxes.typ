{# The boxes of an exam sheet. This follows layout/paper.typ, and takes its colours. #}
// The room that handwriting needs for one entry. A term is a complex number, or a number with its symbols.
#let entry-sizes = (number: (30mm, 10mm), term: (42mm, 12mm), formula: (150mm, 16mm))
#let unit-width = 17mm

#let answer-grid(rows, columns, width, height, unit) = grid(
  columns: (auto, unit-width), column-gutter: 2mm, align: horizon + left,
  grid(columns: (width,) * columns, rows: (height,) * rows, stroke: 0.7pt, ..([],) * (rows * columns)),
  unit,
)

// The boxes stand beside the question if they leave it enough room, and otherwise below it. A table brings its `own`.
#let answer-part(letter, prompt, points, shape: (), size: "number", unit: "", ..own) = block(
  breakable: false, width: 100%, spacing: 0pt, inset: (y: 6pt), stroke: (top: rule), layout(room => {
    let question = grid(columns: (2em, 1fr), [(#letter)], [#prompt #h(0.4em) #box(text(size: 9pt, fill: faint)[\[#points\]])])
    if own.pos() != () { return stack(spacing: 7pt, question, ..own.pos()) }
    let (width, height) = entry-sizes.at(size)
    let (rows, columns) = if shape.len() == 2 { shape } else { (1, shape.at(0, default: 1)) }
    // A vector of formulas is a column, so that each has a whole line.
    if shape.len() == 1 and size == "formula" { (rows, columns) = (columns, 1) }
    if rows * columns == 1 and size != "formula" { width *= 1.5 }
    let free = room.width - unit-width - 2mm
    width = calc.min(width, free / columns)
    let boxes = answer-grid(rows, columns, width, height, unit)
    if free - width * columns >= 55mm {
      grid(columns: (1fr, auto), column-gutter: 4mm, align: horizon, question, boxes)
    } else {
      stack(spacing: 7pt, question, align(right, boxes))
    }
  }),
)
