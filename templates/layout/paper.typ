{# How a PDF looks. layout/screen.typ defines the same functions for HTML. #}
#let accent = rgb("#14467d")
#let faint = luma(85)
#let rule = 0.4pt + luma(170)
#set text(size: 10.5pt, lang: "en", region: "gb")
#set par(spacing: 0.85em, leading: 0.58em)
#set math.mat(delim: "[", column-gap: 0.9em, row-gap: 0.3em)
#set math.vec(delim: "[", gap: 0.3em)
#show raw: set text(size: 8pt)
#show heading.where(level: 1): set text(size: 12.5pt, fill: accent)
#show heading.where(level: 2): set text(size: 10.5pt, fill: accent)
#show heading.where(level: 2): set block(above: 1.3em, below: 0.7em)

// Shrinks what would run into the margin.
#let fitted(body, room) = {
  let width = measure(body).width
  if width > room { scale(room / width * 100%, reflow: true, box(width: width + 1pt, body)) } else { body }
}

// In a displayed formula, one backslash allows a new line and two force it.
#let runs(formula, room, before: none) = {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  let pieces = formula.body.at("children", default: (formula.body,)).split(linebreak())
  for (n, piece) in pieces.enumerate() {
    if piece.all(child => child == [ ]) { linebreak(); continue }
    // The empty class keeps a leading plus or minus spaced as an operator.
    let lead = if n > 0 { math.class("normal", []) }
    let whole = if n == 0 { before } + math.equation(math.display(lead + piece.join()))
    box(fitted(whole, room))
  }
}
#let flowing(formula) = layout(room => {
  set par(leading: 0.75em)
  runs(formula, room.width)
})
#show math.equation.where(block: true): it => block(width: 100%, inset: (left: 1.5em), spacing: 1em, align(left, flowing(it)))

#let pages(paper, footer, end, body) = {
  set page(paper: paper, margin: (x: 20mm, top: 18mm, bottom: 20mm), footer: context {
    set text(size: 8.5pt, fill: faint)
    let last = counter(page).at(end).first()
    grid(columns: (1fr, auto), gutter: 1em, footer.map(box).join[ · ], [#counter(page).get().first() / #last])
  })
  counter(page).update(1)
  body
  [#metadata(none)#end]
}

#let banner(course, title, ..facts) = block(width: 100%, below: 1.1em, stroke: (bottom: 1pt + accent), inset: (bottom: 8pt), {
  if course != "" { block(below: 0.7em, text(fill: faint, course)) }
  block(below: 0.9em, text(size: 18pt, weight: "bold", fill: accent, title))
  facts.pos().map(((name, value)) => box[#text(fill: faint, name) #h(0.2em) #box(strong(value))]).join(h(1.6em, weak: true))
})

#let note(body) = block(text(size: 9.5pt, body))

#let problem(title, aside, body) = {
  block(sticky: true, above: 1.7em, below: 0.8em, width: 100%, stroke: (bottom: rule), inset: (bottom: 4pt), grid(
    columns: (1fr, auto), gutter: 1em, align: bottom, heading(title), text(fill: faint, aside),
  ))
  // Words stay on the page of the figure, formula or table that they lead to.
  show par: it => block(sticky: true, it)
  body
}

#let plot(svg, width, description) = align(center, image(bytes(svg), width: width, alt: description))
#let drawing(..figure) = block(sticky: true, width: 100%, plot(..figure))
#let picture(file, description) = align(center, layout(room => {
  let natural = measure(image(file))
  let factor = calc.min(1, room.width / natural.width, 210pt / natural.height)
  image(file, width: natural.width * factor, alt: description)
}))

#let givens(..rows) = block(breakable: false, table(
  columns: (auto, 1fr), stroke: none, inset: (x: 6pt, y: 3.5pt), fill: luma(246), align: horizon,
  ..rows.pos().map(((name, ..values)) => (block(name), values.map(box).join(h(1.5em, weak: true)))).flatten(),
))

// A short list stays on one page.
#let parts(problem, headings, ..rows) = block(breakable: rows.pos().len() > 5, table(
  columns: (auto, 1fr, auto, auto, auto), stroke: (_, y) => (bottom: rule), inset: (x: 4pt, y: 4pt),
  align: (left, left, left, left, right),
  table.header([], ..headings.map(words => text(size: 9pt, fill: faint, words))),
  ..rows.pos().map(row => (
    [(#row.letter)],
    table.cell(breakable: false)[#row.prompt #if row.example != [] [\ #text(size: 8.5pt, fill: faint, row.example)]],
    raw(row.name), row.unit, row.points,
  )).flatten(),
))

#let strut = box(height: 0.7em)
#let ruled(headings, cells, ..style) = table(
  columns: headings.len(), stroke: rule, inset: (x: 6pt, y: 4.5pt), fill: (_, y) => if y == 0 { luma(240) },
  table.header(..headings), ..cells.map(cell => box(text(top-edge: "bounds", bottom-edge: "bounds", strut + cell))), ..style,
)
#let worked-table(headings, ..cells) = block(breakable: false, layout(room => {
  let whole = ruled(headings, cells.pos(), align: (x, _) => horizon + if x == 0 { left } else { right })
  fitted(whole, room.width)
}))
#let blank-table(headings, ..cells) = block(breakable: false, ruled(
  headings, cells.pos(), columns: (auto,) + (1fr,) * (headings.len() - 1), rows: (auto, 20pt),
  align: (x, _) => horizon + if x == 0 { left } else { center },
))

#let result(letter, formula) = block(
  width: 100%, fill: rgb("#eef3f9"), stroke: (left: 2pt + accent), inset: (x: 7pt, y: 6pt), spacing: 0.7em,
  grid(columns: (2.2em, 1fr), align: horizon, strong[(#letter)], flowing(formula)),
)

#let asked(..parts) = grid(
  columns: (2em, 1fr, auto), row-gutter: 0.6em, column-gutter: (0em, 1em),
  ..parts.pos().map(((letter, prompt, name)) => ([(#letter)], prompt, text(fill: faint, raw(name)))).flatten(),
)
