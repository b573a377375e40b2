{# The structure of the HTML, which document.css styles. layout/paper.typ defines the same functions for PDF. #}
#set math.mat(delim: "[")
#set math.vec(delim: "[")
#let tag(element, ..rest) = html.elem(element, attrs: rest.named(), rest.pos().join())

// In a displayed formula, one backslash allows a new line and two force it.
#let flowing(formula) = tag("div", class: "formula", {
  for (n, piece) in formula.body.at("children", default: (formula.body,)).split(linebreak()).enumerate() {
    if piece.all(child => child == [ ]) { tag("span", class: "new-line"); continue }
    // Something must come before a leading plus or minus, for it to be spaced as an operator.
    let lead = if n > 0 { math.class("normal", sym.zws) }
    tag("span", math.equation(lead + piece.join()))
  }
})
#show math.equation.where(block: true): flowing

#let pages(paper, footer, end, body) = body

#let banner(course, title, ..facts) = tag("header", {
  if course != "" { tag("p", class: "course", course) }
  tag("h1", title)
  tag("p", class: "facts", ..facts.pos().map(((name, value)) => tag("span", [#name #strong(tag("bdi", value))])))
})

#let note(body) = tag("p", class: "note", body)

#let problem(title, aside, body) = tag("section", class: "problem", {
  tag("div", class: "title", heading(title), tag("p", aside))
  body
})

#let drawing(svg, width, description, kind: "drawing") = tag(
  "figure", class: kind, style: "max-width: " + str(calc.round(width.pt() * 1.6)) + "px",
  image(bytes(svg), alt: description),
)
#let plot = drawing.with(kind: "plot")
#let picture(file, description) = tag("figure", class: "picture", image(file, alt: description))

#let givens(..rows) = tag("table", class: "givens", ..rows.pos().map(((name, ..values)) => tag(
  "tr", tag("th", scope: "row", name), tag("td", ..values.map(value => tag("span", value))),
)))

#let answer-box(..attributes) = tag(
  "input", type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false", ..attributes,
)
#let boxes(id, row) = if row.shape.all(count => count == 1) {
  answer-box(class: "whole", aria-labelledby: id, aria-describedby: id + "-example")
} else {
  let columns = row.shape.at(1, default: 1)
  let cells = row.cells.map(name => answer-box(aria-label: name))
  tag("div", class: "cells", role: "group", aria-labelledby: id, data-columns: str(columns),
    style: "--columns: " + str(row.shape.first()), ..cells)
  tag("label", class: "or", row.whole, answer-box(class: "whole", aria-describedby: id + "-example"))
}

#let parts(problem, headings, ..rows) = for row in rows.pos() {
  let id = "part-" + str(problem.number) + "-" + row.letter
  tag("div", class: "part", data-problem: problem.id, data-part: row.name, {
    tag("p", ..if problem.boxes { (id: id) }, [(#row.letter) #row.prompt #row.aside])
    if problem.boxes { boxes(id, row) }
    tag("p", class: "example", ..if problem.boxes { (id: id + "-example") }, row.example)
  })
}

// A wide table scrolls, and has to take the focus to be scrolled by keyboard.
#let worked-table(headings, ..cells, kind: "worked") = tag(
  "div", class: kind, tabindex: "0", table(columns: headings.len(), table.header(..headings), ..cells),
)
#let blank-table = worked-table.with(kind: "blank")

#let result(letter, formula) = tag("div", class: "result", tag("b", [(#letter)]), flowing(formula))

#let asked(..parts) = tag("ul", class: "asked", ..parts.pos().map(((letter, prompt, name)) => tag(
  "li", [(#letter) #prompt (#raw(name))],
)))
