// Sets a report's blocks, and repeats all the text that reached the pages as the PDF's description,
// where a test can read it without unpacking any font.
#import "blocks.typ": render

#let report = json("report.json")
#context { set document(title: report.title, description: query(metadata).map(it => it.value).join("|")) }

#show text: it => it + metadata(it.text)
#show math.equation: it => if it.alt == none { it } else { it + metadata(it.alt) }
#(report.summary + report.body).map(render).join()
