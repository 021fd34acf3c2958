/* Slides as LaTeX: a frame for each, whose body is one TikZ picture of a fixed size. */
#include "picture/slides.h"

#include "picture/tex.h"
#include "picture/tikz.h"

static void put_preamble(Buffer *out, const char *title) {
    const SlideType type = slide_type(true);
    put(out, "% Slides by spanlab. Compile them with pdflatex.\n"
             "\\documentclass[aspectratio=169]{beamer}\n"
             "\\usepackage{tikz}\n");
    put_tikz_colours(out);
    const char *margin = decimal(SLIDE_BODY.left - 0.1);
    putf(out,
         "\\setbeamersize{text margin left=%sbp, text margin right=%sbp}\n"
         "\\setbeamertemplate{navigation symbols}{}\n"
         "\\setbeamertemplate{frametitle}{\\vskip-5.4bp\\hbox to\\textwidth{\\vrule width0pt "
         "height9.5bp depth2.5bp\n"
         "  %s\\color{%s}\\insertframetitle\\hss\n"
         "  %s\\color{%s}\\insertframesubtitle}\\vskip-8.4bp}\n"
         "\\frenchspacing\n"
         "\\title{%s}\n",
         margin, margin, tex_font(type.title), tikz_colour(COLOUR_TITLE), tex_font(type.text),
         tikz_colour(COLOUR_QUIET), title);
}

static void put_mark(Buffer *out, const PaintMark *mark) {
    if (mark->kind == MARK_BOX) {
        putf(out, "  \\fill[fill=%s] %s rectangle %s;\n", tikz_colour(mark->fill),
             tikz_point((Point){mark->box.left, mark->box.top}),
             tikz_point((Point){mark->box.right, mark->box.bottom}));
        return;
    }
    INVARIANT(mark->kind == MARK_TEXT && mark->anchor == ANCHOR_START);
    const Font plain = slide_type(true).text;
    put(out, "  \\node[words");
    if (mark->font.face != plain.face || mark->font.size != plain.size)
        putf(out, ", font=%s", tex_font(mark->font));
    if (mark->fill != COLOUR_TEXT)
        putf(out, ", text=%s", tikz_colour(mark->fill));
    putf(out, "] at %s {%s};\n", tikz_point(mark->at),
         tex_text(mark->text, mark->font.face == FACE_TEX_MONO));
}

static void put_frame(Buffer *out, const Slide *slide) {
    const Box body = SLIDE_BODY;
    putf(out,
         "\n\\begin{frame}[t]{%s}{%s}\n"
         "\\begin{tikzpicture}[x=1bp, y=-1bp,\n"
         "    words/.style={anchor=base west, inner sep=0pt, scale=1.01, text=%s, font=%s}]\n"
         "  \\useasboundingbox %s rectangle %s;\n",
         tex_text(slide->title, false), slide->counter, tikz_colour(COLOUR_TEXT),
         tex_font(slide_type(true).text), tikz_point((Point){body.left, body.top}),
         tikz_point((Point){body.right, body.bottom - 1}));
    for (size_t i = 0; i < slide->body.marks.count; i++)
        put_mark(out, &slide->body.marks.at[i]);
    for (size_t i = 0; i < slide->exhibits.count; i++) {
        const Exhibit *exhibit = &slide->exhibits.at[i];
        put_tikz_diagram(out, exhibit->figure.diagram, exhibit->figure.layout, exhibit->placement);
    }
    put(out, "\\end{tikzpicture}\n\\end{frame}\n");
}

Buffer beamer_document(const Slides *slides, const char *title) {
    Buffer out = {0};
    put_preamble(&out, textf("\\texorpdfstring{%s}{spanlab}", tex_text(title, false)));
    put(&out, "\\begin{document}\n");
    for (size_t i = 0; i < slides->count; i++) {
        const Scratch scratch = scratch_begin();
        Buffer frame = {0};
        put_frame(&frame, &slides->at[i]);
        region_enter(scratch.outer);
        put_bytes(&out, frame.at, frame.count);
        scratch_end(scratch);
    }
    put(&out, "\\end{document}\n");
    return out;
}
