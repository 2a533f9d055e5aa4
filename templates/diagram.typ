// A flow diagram: each population is a row of boxes. Births come from above and deaths go below.
// Flows that skip a box arch over the row, or under it when they run backwards.
// A dense diagram follows its plan instead, which gives places on a grid of cells.

#let (box-width, box-height, pitch, stub) = (13mm, 9mm, 24mm, 6.5mm)

#let (cell-width, cell-height) = (2.2mm, 3.8mm)

#let arrow(from, to, controls, flow, label-at, bends: ()) = {
  let thickness = if flow.infection { 1.5pt } else { 0.6pt }
  let last = if controls == none { (from, ..bends).last() } else { controls.last() }
  let angle = calc.atan2((to.at(0) - last.at(0)).pt(), (to.at(1) - last.at(1)).pt())
  let back(length, turn) = (to.at(0) - length * calc.cos(angle + turn), to.at(1) - length * calc.sin(angle + turn))
  let end = back(1.5mm, 0deg)
  place(curve(stroke: thickness, curve.move(from), ..bends.map(curve.line), if controls == none { curve.line(end) } else { curve.cubic(..controls, end) }))
  place(curve(fill: black, curve.move(to), curve.line(back(2.2mm, 22deg)), curve.line(back(2.2mm, -22deg)), curve.close()))
  if flow.label != "" {
    place(dx: label-at.at(0) - 20mm, dy: label-at.at(1) - 2mm, box(width: 40mm, height: 4mm, align(center + horizon, box(fill: white, outset: 0.8pt, text(size: 7.5pt, flow.label)))))
  }
}

#let compartment(node, width, height, name, shrunk) = {
  let label = align(center + horizon, shrunk(name(node.name), width - 1mm))
  box(width: width, height: height, radius: 1.2mm, stroke: 0.7pt, fill: if node.infected { rgb("#f3cfb3") } else { white }, label)
}

#let planned(row, name, shrunk) = {
  let middle(x, y) = ((x + 0.5) * cell-width, (y + 0.5) * cell-height)
  box(width: row.plan.width * cell-width, height: (row.plan.height + 0.5) * cell-height, {
    set align(left)
    for (flow, route) in row.arrows.zip(row.plan.arrows) {
      let (start, ..bends, end) = route.points.map(spot => middle(spot.x, spot.y))
      arrow(start, end, none, flow, middle(route.label.x + (flow.label.len() - 1) / 2, route.label.y), bends: bends)
    }
    for (node, frame) in row.boxes.zip(row.plan.boxes) {
      let (x, y) = middle(frame.x, frame.y)
      place(dx: x, dy: y, compartment(node, (frame.width - 1) * cell-width, 2 * cell-height, name, shrunk))
    }
  })
}

#let population(row, name, shrunk) = {
  let rise(flow) = 7mm + 2.2mm * calc.abs(flow.to - flow.from)
  let arches = row.arrows.filter(flow => flow.from != none and flow.to != none and flow.to - flow.from != 1)
  let room(flows) = calc.max(stub + 3.5mm, ..flows.map(flow => rise(flow) + 2mm))
  let top = room(arches.filter(flow => flow.to > flow.from))
  let bottom = top + box-height
  let centre(column) = column * pitch + box-width / 2
  box(width: row.boxes.len() * pitch - (pitch - box-width), height: bottom + room(arches.filter(flow => flow.to < flow.from)), {
    set align(left)
    for flow in row.arrows {
      if flow.from == none {
        let x = centre(flow.to)
        arrow((x, top - stub), (x, top), none, flow, (x, top - stub - 1.8mm))
      } else if flow.to == none {
        let x = centre(flow.from)
        arrow((x, bottom), (x, bottom + stub), none, flow, (x, bottom + stub + 1.8mm))
      } else if flow.to - flow.from == 1 {
        let (start, end, y) = (centre(flow.from) + box-width / 2, centre(flow.to) - box-width / 2, top + box-height / 2)
        arrow((start, y), (end, y), none, flow, ((start + end) / 2, y - 2.4mm))
      } else {
        let (way, edge) = if flow.to > flow.from { (1, top) } else { (-1, bottom) }
        let (start, end, pull) = (centre(flow.from) + way * 4.5mm, centre(flow.to) - way * 4.5mm, edge - way * rise(flow) * 4 / 3)
        arrow((start, edge), (end, edge), ((start + way * 3mm, pull), (end - way * 3mm, pull)), flow, ((start + end) / 2, edge - way * rise(flow)))
      }
    }
    for (column, node) in row.boxes.enumerate() {
      place(dx: column * pitch, dy: top, compartment(node, box-width, box-height, name, shrunk))
    }
  })
}

#let diagram(rows, name, shrunk) = {
  let drawn(row) = if row.at("dense", default: false) and row.plan != none { planned(row, name, shrunk) } else { population(row, name, shrunk) }
  let whole = grid(align: center, row-gutter: 1mm, ..rows.map(drawn))
  // It must leave room on its page for the caption.
  context {
    let height = measure(whole).height
    if height > 220mm { scale(220mm / height * 100%, reflow: true, whole) } else { whole }
  }
}
