// These share one process, since loading and warming the page engine and pdf.js costs as much as any of them.
import "./pdf/figures.js";
import "./pdf/geometry.js";
import "./pdf/matter.js";
