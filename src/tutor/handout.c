#include "tutor/handout.h"

#include "tutor/lesson.h"

/* Dropping lines from the file could join a paragraph to the task before it, so the handout is
 * written anew from the items. A blank line keeps any two of them apart. */
static bool needs_blank_line(LessonItemKind kind, LessonItemKind before) {
    return !item_is_field(kind) && (kind != ITEM_COMMAND || before != ITEM_COMMAND);
}

Buffer handout_text(const char *path) {
    const Lesson *lesson = lesson_read_strictly(path);
    Buffer text = {0};
    putf(&text, "%s\n= %s\n", handout_heading, lesson->title);
    LessonItemKind before = ITEM_TEXT;
    EACH (item, lesson->items) {
        if (item->kind == ITEM_ANSWER)
            continue;
        if (needs_blank_line(item->kind, before))
            put_char(&text, '\n');
        const char *marker = item_marker(item->kind);
        putf(&text, "%s%s%s\n", marker, *marker != '\0' ? " " : "", item->text);
        before = item->kind;
    }
    return text;
}
