// Lays out a wearwise.documents.Document. See pdf.py for the data.
#let doc = json(bytes(sys.inputs.document))

#let ink = rgb("#16242e")
#let muted = rgb("#5a6a75")
#let rule = rgb("#d9e0e5")
#let sunken = rgb("#f3f6f8")
#let accent = rgb("#0b6299")
#let tones = (
  info: (rgb("#0b5a8c"), rgb("#e8f2f9")),
  success: (rgb("#0d6a4c"), rgb("#e5f4ee")),
  warning: (rgb("#805200"), rgb("#fdf3dc")),
  danger: (rgb("#ab2f1b"), rgb("#fcebe7")),
)

#set document(title: doc.title, date: none)
// Contextual alternates would turn a typed "->" or "2x3" into other signs.
#set text(font: ("Inter", "DejaVu Sans"), size: 9pt, fill: ink, lang: "en", region: "gb", features: (calt: 0))
#set par(leading: 0.62em, spacing: 1.1em)
#set block(spacing: 12pt)
#set page(
  paper: "a4",
  flipped: doc.landscape,
  margin: (x: 18mm, top: 17mm, bottom: 20mm),
  footer: context {
    set text(size: 7pt, fill: muted)
    grid(
      columns: (1fr, auto),
      gutter: 12pt,
      text(weight: 600, fill: accent)[Wearwise] + h(8pt) + if doc.footer == "" { doc.title } else { doc.footer },
      counter(page).display("1 / 1", both: true),
    )
  },
)
#show regex("\S*\d (%|°\w?|h\b|[a-z]?[A-Z]{1,3}\b)"): box
#show heading: set text(weight: 600, size: 10pt)
#show heading.where(level: 1): set text(size: 13pt)
#show heading: set block(above: 20pt, below: 10pt)

#let small(body) = text(size: 8pt, fill: muted, body)
#let caption(title) = block(sticky: true, below: 6pt, text(weight: 600, size: 9.5pt, title))

#let is-long(cell) = cell.len() + 30 * cell.matches("\n").len() > 400

#let table-body(part, width) = {
  // A wide table is set smaller, until its longest words fit.
  let size = calc.max(4.5pt, calc.min(8pt, width / (0.57 * part.widths.sum())))
  if part.title != "" { caption(part.title) }
  block(above: 0pt, below: 6pt, {
    set text(size: size)
    show table.cell: it => {
      set text(weight: 600) if it.y == 0 or it.y - 1 in part.highlight
      set text(number-width: "tabular") if part.numeric.at(it.x) and it.y > 0
      it
    }
    table(
      columns: part.widths.map(width => width * 1fr),
      inset: (x: 0.55em, y: 0.55em),
      align: (x, y) => (if part.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
      stroke: (bottom: 0.5pt + rule, rest: none),
      fill: (x, y) => if y == 0 { sunken } else if y - 1 in part.highlight { tones.info.at(1) },
      table.header(..part.headings),
      ..part.rows.flatten().map(cell => table.cell(breakable: is-long(cell), cell)),
    )
  })
  if part.note != "" { block(above: 6pt, small(part.note)) }
}

// A short table stays on one page.
#let data-table(part) = block(above: 15pt, layout(area => {
  let body = table-body(part, area.width)
  let short = part.rows.len() <= 12 and measure(body, width: area.width).height < 80mm
  block(breakable: not short, body)
}))

#let drawing(part) = layout(area => {
  let picture = image(bytes(part.svg), format: "svg", alt: part.caption)
  let natural = measure(picture)
  let tallest = if doc.landscape { 125mm } else { 205mm }
  let factor = calc.min(1, area.width / natural.width, tallest / natural.height)
  block(breakable: false, width: 100%, align(center, {
    image(bytes(part.svg), format: "svg", alt: part.caption, width: factor * natural.width)
    small(part.caption)
  }))
})

#let render(part) = {
  if part.kind == "Heading" {
    heading(level: part.level, part.text)
  } else if part.kind == "Paragraph" {
    par(if part.lead { text(size: 12pt, part.text) } else if part.muted { small(part.text) } else { part.text })
  } else if part.kind == "Bullets" {
    list(spacing: 0.9em, marker: text(fill: accent)[•], ..part.items)
  } else if part.kind == "Facts" {
    set text(size: 8.5pt)
    let short = part.items.map(item => item.at(1).len() + 100).sum(default: 0) < 2500
    block(breakable: not short, grid(
      columns: (27%, 1fr),
      inset: (y: 4.5pt, right: 8pt),
      stroke: (bottom: 0.5pt + rule),
      ..part.items.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
    ))
  } else if part.kind == "Callout" {
    let (strong, tint) = tones.at(part.tone)
    block(width: 100%, fill: tint, inset: (x: 9pt, y: 8pt), radius: 4pt, spacing: 8pt, breakable: false, {
      set text(size: 8.5pt)
      if part.title != "" { text(weight: 600, fill: strong, part.title) + h(0.7em) }
      part.text
    })
  } else if part.kind == "KeyFigures" {
    let crowded = part.items.len() > 2 and part.items.any(item => item.value.len() > 16)
    block(breakable: false, grid(
      columns: (1fr,) * calc.max(1, if part.items.len() == 6 { 3 } else { calc.min(5, part.items.len()) }),
      gutter: 6pt,
      fill: sunken,
      inset: 9pt,
      ..part.items.map(item => stack(
        spacing: 7pt,
        small(item.label),
        text(size: if crowded { 10pt } else { 13pt }, weight: 600, item.value),
        ..if item.note != "" { (small(item.note),) },
      )),
    ))
  } else if part.kind == "Table" {
    data-table(part)
  } else if part.kind == "Chart" {
    block(breakable: false, above: 15pt, {
      caption(part.title)
      block(above: 0pt, below: 4pt, small(part.sentence))
      image(bytes(part.svg), format: "svg", width: 100%, alt: part.title)
    })
  } else if part.kind == "Drawing" {
    drawing(part)
  } else if part.kind == "PageBreak" {
    pagebreak(weak: true)
  }
}

#let masthead = block(width: 100%, inset: (bottom: 10pt), below: 14pt, stroke: (bottom: 1.2pt + accent), {
  block(below: 9pt, text(size: 19pt, weight: 600, tracking: -0.3pt, doc.title))
  if doc.subtitle != "" { text(size: 9.5pt, fill: muted, doc.subtitle) }
})

// Sets the body on a wider measure and scales it down, as little as will fit the page.
#let one-page(body) = layout(area => {
  let at(factor) = block(width: area.width / factor, body)
  let fits(factor) = measure(at(factor)).height * factor <= area.height
  let factor = (1, 0.95, 0.9, 0.85, 0.8, 0.7).find(fits)
  if factor in (1, none) { body } else {
    place(scale(factor * 100%, origin: top + left, reflow: true, at(factor)))
  }
})

#let first-break = doc.blocks.position(part => part.kind == "PageBreak")
#if doc.summary_page and first-break != none {
  one-page(masthead + doc.blocks.slice(0, first-break).map(render).join())
  doc.blocks.slice(first-break).map(render).join()
} else {
  masthead
  doc.blocks.map(render).join()
}
