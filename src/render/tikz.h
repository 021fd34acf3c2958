/* Diagrams as LaTeX, for TikZ's automata library. */
#ifndef SPANLAB_RENDER_TIKZ_H
#define SPANLAB_RENDER_TIKZ_H

#include "render/layout.h"

/* A whole document for pdflatex; its tikzpicture can be copied out on its own. */
Buffer tikz_document(const Diagram *diagram, const Layout *layout);

#endif
