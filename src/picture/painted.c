/* Paintings as PNG and PDF. The helper paints them, from the script that graphviz/helper.h
 * describes. */
#include "picture/painting.h"

#include "picture/helper.h"

static void put_length(Buffer *script, double points) {
    putf(script, " %lld", llround(points * 100));
}

static void put_point(Buffer *script, Point point) {
    put_length(script, point.x);
    put_length(script, point.y);
}

static void put_pen(Buffer *script, char command, const PaintMark *mark) {
    putf(script, "%c %u %u", command, mark->fill, mark->stroke);
    put_length(script, mark->line_width);
    put(script, mark->dashed ? " 1" : " 0");
}

static void put_mark(Buffer *script, const PaintMark *mark) {
    switch (mark->kind) {
    case MARK_BOX:
        put_pen(script, 'b', mark);
        put_point(script, (Point){mark->box.left, mark->box.top});
        put_point(script, (Point){mark->box.right, mark->box.bottom});
        put_length(script, mark->corner);
        break;
    case MARK_PATH:
        put_pen(script, 'c', mark);
        putf(script, " %zu", mark->path.count / 3);
        for (size_t i = 0; i < mark->path.count; i++)
            put_point(script, mark->path.at[i]);
        break;
    case MARK_TEXT:
        putf(script, "t %u %d %d %d", mark->fill, mark->font.face == FACE_MONO, mark->bold,
             (int)mark->anchor);
        put_length(script, mark->font.size);
        put_point(script, mark->at);
        put_char(script, ' ');
        for (const char *byte = mark->text; *byte != '\0'; byte++)
            put_char(script, (char)(*byte == '\n' ? ' ' : *byte));
        break;
    case MARK_GROUP:
    case MARK_GROUP_END:
        return;
    }
    put_char(script, '\n');
}

Buffer painted_file(const Painting *pages, size_t count, const char *format) {
    enum { SECONDS = 120 };
    Buffer script = {0};
    for (size_t page = 0; page < count; page++) {
        put_char(&script, 'p');
        put_point(&script, (Point){pages[page].width, pages[page].height});
        put_char(&script, '\n');
        for (size_t i = 0; i < pages[page].marks.count; i++)
            put_mark(&script, &pages[page].marks.at[i]);
    }
    Buffer bytes;
    if (run_helper(format, "-", &script, SECONDS, &bytes) != HELPER_DONE)
        fail("the picture was not painted within two minutes");
    return bytes;
}
