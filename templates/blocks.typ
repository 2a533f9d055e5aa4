// How each kind of block in report.json is set. Strings are shown as they are, and never read as markup.
#import "diagram.typ": diagram

#let accent = rgb("#144a7c")
#let tint = rgb("#eaf0f6")

// denguelab makes these terms from checked formulas; a user's own words never reach `eval`.
#let term(source, alt, display: true) = math.equation(alt: alt, eval(if display { "display(" + source + ")" } else { source }, mode: "math").body)

#let shrunk(body, width) = context {
  let needed = measure(body).width
  if needed > width { box(scale(width / needed * 100%, reflow: true, body)) } else { box(body) }
}

// A long formula breaks between its terms, and a term that is still too wide shrinks.
#let formula(math, width, display: true) = {
  if math.terms.len() == 1 and math.plain.len() < 12 { return term(math.terms.first(), math.plain, display: display) }
  // A later term begins with its sign, which alone would be set without space around it.
  let spaced(source) = "med " + source.first() + " med " + source.slice(1)
  let piece((index, source)) = shrunk(term(if index > 0 { spaced(source) } else { source }, if index == 0 { math.plain } else { "…" }, display: display), width)
  math.terms.enumerate().map(piece).join(sym.zws)
}

// A word that is wider than any column may break anywhere.
#let words(content) = if content.len() < 40 { content } else { content.replace(regex("\S{40,}"), found => if found.text.match(regex("^[0-9a-f]{64}$")) != none { found.text } else { found.text.clusters().join("\u{200b}") }) }

#let cell(content) = if type(content) == str { words(content) } else { formula(content, 95mm) }

#let data-table(data) = {
  let has-header = data.header.any(head => head != "")
  let is-tall = data.rows.any(row => row.any(content => type(content) != str and content.terms.any(source => "frac(" in source)))
  // A fraction takes no room of its own above or below the line, unless it is told to.
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds") if is-tall
  let body = text(size: 8.8pt, number-width: "tabular", table(
    columns: data.align.len(),
    align: data.align.map(side => horizon + if side == "left" { left } else { right }),
    stroke: none,
    inset: (x: 4.5pt, y: if is-tall { 4.5pt } else { 3pt }),
    fill: (_, row) => if calc.odd(row) { luma(245) },
    table.hline(stroke: 0.6pt),
    ..if has-header { (table.header(..data.header.map(head => strong(cell(head))), table.hline(stroke: 0.4pt)),) },
    ..data.rows.flatten().map(content => table.cell(breakable: false, cell(content))),
    table.hline(stroke: 0.6pt),
  ))
  let whole = if data.caption == "" { align(center, body) } else { figure(body, kind: table, caption: data.caption) }
  block(breakable: data.rows.len() > if is-tall { 12 } else { 22 }, width: 100%, above: 1.2em, below: 1.2em, whole)
}

#let equations(rows) = pad(left: 6mm, for row in rows {
  let side = term(row.left.terms.first(), row.left.plain)
  // Inline mathematics takes no room of its own above or below the line, unless it is told to.
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  block(above: 0.9em, below: 0.9em, par(hanging-indent: 16mm, leading: 0.7em, shrunk(side, 50mm) + [ ] + term("=", "=") + [ ] + formula(row.right, 132mm)))
})

#let swatch(entry) = {
  let colour = rgb(entry.colour)
  let dash = if entry.dash != none { entry.dash.map(length => length * 0.05mm) }
  box(height: 0.6em, align(horizon, (
    line: line(length: 9mm, stroke: (paint: colour, thickness: 1.3pt, dash: dash)),
    dot: circle(radius: 0.8mm, fill: colour),
    triangle: polygon.regular(size: 2.6mm, vertices: 3, fill: colour),
    area: rect(width: 4mm, height: 2.2mm, fill: colour),
  ).at(entry.shape)))
}

#let chart(data) = {
  set text(size: 9pt)
  set block(spacing: 0.45em)
  block(width: 100%, align(left, strong(words(data.title))))
  image(data.file, width: 100%, alt: data.alt)
  block(text(fill: luma(60), data.x_label))
  if data.legend.len() > 0 { block(above: 0.8em, data.legend.map(entry => box(swatch(entry) + h(1.2mm) + entry.label)).join(h(4mm) + [ ])) }
}

#let keys(items) = {
  let across = if items.len() == 4 or items.len() < 3 { items.len() } else { 3 }
  block(above: 1.1em, below: 1.1em, grid(
    columns: (1fr,) * across,
    column-gutter: 4mm,
    row-gutter: 3mm,
    ..items.map(key => grid.cell(stroke: (left: 1.5pt + accent), inset: (left: 2.5mm, y: 0.8mm), {
      block(below: 0.55em, text(size: 1.55em, weight: "bold", fill: accent, key.value))
      par(leading: 0.4em, text(size: 0.88em, key.label))
    })),
  ))
}

#let render((kind, content)) = {
  if kind == "section" { heading(level: 1, numbering: "1", content) }
  else if kind == "heading" { heading(level: 2, content) }
  else if kind == "finding" { block(fill: tint, inset: 3.5mm, width: 100%, above: 1.2em, text(size: 1.18em, weight: "bold", words(content))) }
  else if kind == "paragraph" { block(sticky: content.ends-with(":") or not content.ends-with("."), par(words(content))) }
  else if kind == "bullets" { list(spacing: 0.65em, ..content.map(words)) }
  else if kind == "keys" { keys(content) }
  else if kind == "table" { data-table(content) }
  else if kind == "equations" { equations(content) }
  else if kind == "figure" {
    let charts = grid(columns: (1fr,) * calc.min(content.charts.len(), 2), column-gutter: 4mm, row-gutter: 4mm, ..content.charts.map(data => grid.cell(breakable: false, chart(data))))
    // A tall figure that had to stay whole would leave the page before it half empty.
    show figure: set block(breakable: content.charts.len() > 4)
    block(breakable: content.charts.len() > 4, above: 1.2em, below: 1.2em, figure(charts, kind: image, caption: content.caption))
  } else if kind == "diagram" {
    let drawing = diagram(content.rows, name => term(name.terms.first(), name.plain), shrunk)
    figure(shrunk(drawing, 170mm), kind: image, caption: content.caption, alt: content.caption)
  }
}
