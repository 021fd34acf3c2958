/* A painting as SVG. */
#include "picture/painting.h"

const char *xml_text(const char *text) {
    Buffer out = {0};
    for (; *text != '\0'; text++)
        if (*text == '&')
            put(&out, "&amp;");
        else if (*text == '<')
            put(&out, "&lt;");
        else if (*text == '>')
            put(&out, "&gt;");
        else if (*text == '"')
            put(&out, "&quot;");
        else
            put_char(&out, *text);
    return buffer_text(&out);
}

static void put_number(Buffer *out, const char *name, double value) {
    putf(out, " %s=\"%s\"", name, decimal(value));
}

static void put_paint(Buffer *out, const PaintMark *mark) {
    if (mark->fill == NO_COLOUR)
        put(out, " fill=\"none\"");
    else
        putf(out, " fill=\"#%06x\"", mark->fill);
    if (mark->stroke == NO_COLOUR)
        return;
    putf(out, " stroke=\"#%06x\"", mark->stroke);
    put_number(out, "stroke-width", mark->line_width);
    if (mark->dashed)
        put_number(out, "stroke-dasharray", 2 * mark->line_width);
}

static void put_box(Buffer *out, const PaintMark *mark) {
    const Box box = mark->box;
    const bool is_circle = 2 * mark->corner + 0.01 >= MAX(box_width(box), box_height(box));
    if (is_circle) {
        put(out, "<ellipse");
        put_number(out, "cx", box_centre(box).x);
        put_number(out, "cy", box_centre(box).y);
        put_number(out, "ry", mark->corner);
    } else {
        put(out, "<rect");
        put_number(out, "x", box.left);
        put_number(out, "y", box.top);
        put_number(out, "width", box_width(box));
        put_number(out, "height", box_height(box));
    }
    put_number(out, "rx", mark->corner);
    put_paint(out, mark);
    put(out, "/>\n");
}

/* The only paths that are filled are arrowheads, whose sides are straight. */
static void put_path(Buffer *out, const PaintMark *mark) {
    const bool is_polygon = mark->fill != NO_COLOUR;
    put(out, is_polygon ? "<polygon points=\"" : "<path d=\"M");
    for (size_t i = 0; i < mark->path.count; i += is_polygon ? 3 : 1) {
        if (i > 0)
            put_char(out, i == 1 ? 'C' : ' ');
        putf(out, "%s,%s", decimal(mark->path.at[i].x), decimal(mark->path.at[i].y));
    }
    put_char(out, '"');
    put_paint(out, mark);
    put(out, "/>\n");
}

static void put_text(Buffer *out, const PaintMark *mark) {
    static const char *const anchors[] = {
        [ANCHOR_START] = "start", [ANCHOR_MIDDLE] = "middle", [ANCHOR_END] = "end"};
    putf(out, "<text text-anchor=\"%s\"", anchors[mark->anchor]);
    put_number(out, "x", mark->at.x);
    put_number(out, "y", mark->at.y);
    put_number(out, "font-size", mark->font.size);
    if (mark->font.face == FACE_MONO)
        put(out, " font-family=\"DejaVu Sans Mono,monospace\"");
    if (mark->bold)
        put(out, " font-weight=\"bold\"");
    put_paint(out, mark);
    putf(out, " xml:space=\"preserve\">%s</text>\n", xml_text(mark->text));
}

void put_svg(Buffer *out, const Painting *painting) {
    const char *width = decimal(painting->width);
    const char *height = decimal(painting->height);
    putf(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%spt\" height=\"%spt\" viewBox=\"0 0 %s "
        "%s\" font-family=\"DejaVu Sans,Verdana,sans-serif\">\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
        width, height, width, height);
    for (size_t i = 0; i < painting->marks.count; i++) {
        const PaintMark *mark = &painting->marks.at[i];
        switch (mark->kind) {
        case MARK_BOX:
            put_box(out, mark);
            break;
        case MARK_PATH:
            put_path(out, mark);
            break;
        case MARK_TEXT:
            put_text(out, mark);
            break;
        case MARK_GROUP:
            put(out, mark->text == NULL ? "<g" : textf("<g id=\"%s\"", mark->text));
            putf(out, " class=\"%s\">\n", mark->group_class);
            break;
        case MARK_GROUP_END:
            put(out, "</g>\n");
            break;
        }
    }
    put(out, "</svg>\n");
}
