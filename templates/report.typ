// The page layout. report.json holds the text, already in the reader's language; see docs/reports.md.
#import "blocks.typ": accent, render

#let report = json("report.json")
#let faint = luma(80)

#set document(title: report.title, author: if report.author == none { () } else { report.author })
#set text(font: "Libertinus Serif", size: 10.5pt, lang: report.lang, hyphenate: false)
#set par(leading: 0.58em, spacing: 0.95em)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 18mm, bottom: 22mm),
  footer: context {
    set text(size: 8.5pt, fill: faint)
    let title = report.title.clusters()
    grid(
      columns: (1fr, auto),
      gutter: 8mm,
      (report.institution, if title.len() > 90 { title.slice(0, 87).join() + "…" } else { report.title }).filter(part => part != none).join(" · "),
      [#report.words.page #counter(page).display() #report.words.of #counter(page).final().first()],
    )
  },
)
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(size: 13.5pt)
#show heading.where(level: 1): set block(above: 1.7em, below: 0.9em)
#show heading.where(level: 2): set text(size: 11pt)
#show heading.where(level: 2): set block(above: 1.3em, below: 0.7em)
#show figure.caption: set text(size: 9pt)
#show figure.caption: set align(left)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): set block(breakable: true)
#show figure.caption.where(position: top): it => block(sticky: true, it)

#let masthead = {
  let byline = (report.subtitle, report.institution, report.author, report.date).filter(part => part != none)
  grid(
    columns: (1fr, auto),
    align: horizon,
    {
      text(size: 9.5pt, fill: faint, byline.join(" · "))
      block(above: 0.8em, par(leading: 0.4em, text(size: 1.8em, weight: "bold", fill: accent, report.title)))
    },
    if report.logo != none { pad(left: 5mm, image(report.logo, height: 16mm, width: 32mm, fit: "contain", alt: report.words.logo)) },
  )
}

// Page one is set in the largest type, and with the widest figure, at which it fits.
#context {
  let (width, height) = (page.width - 40mm, page.height - 42mm)
  let summary((size, share)) = {
    show figure.where(kind: image): it => block(width: 100%, align(center, block(width: share, it)))
    text(size: size, masthead + report.summary.map(render).join())
  }
  let settings = ((10.5pt, 100%), (10pt, 100%), (9.5pt, 100%), (9pt, 100%), (9pt, 85%), (8.5pt, 85%), (8.5pt, 72%), (8.5pt, 60%))
  let fitting = settings.find(setting => measure(summary(setting), width: width).height < height)
  summary(if fitting == none { settings.last() } else { fitting })
}

#pagebreak(weak: true)
#context if counter(page).final().first() > 4 {
  set text(size: 9.5pt)
  outline(title: heading(level: 2, outlined: false, report.words.contents), depth: 1)
}
#report.body.map(render).join()
