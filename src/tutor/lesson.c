#include "tutor/lesson.h"

#include "base/file.h"
#include "base/installed.h"
#include "command/questions.h"
#include "syntax/parser.h"

#include <dirent.h>
#include <string.h>

static void close_directory(void *context) {
    DIR **directory = context;
    if (*directory != NULL)
        closedir(*directory);
}

Names installed_lessons(void) {
    const char *path = installed_data("tutorial");
    files_require_permission(path);
    DIR **directory = NEW(DIR *);
    region_defer(close_directory, directory);
    *directory = opendir(path);
    Names paths = {0};
    for (const struct dirent *entry; *directory != NULL && (entry = readdir(*directory)) != NULL;)
        if (text_equal(path_extension(entry->d_name), "lesson"))
            PUSH(paths, textf("%s/%s", path, entry->d_name));
    if (paths.count == 0)
        fail("there are no lessons in %s", path);
    names_sort(&paths);
    return paths;
}

static LessonItem classify(const char *line) {
    static const struct {
        const char *prefix;
        LessonItemKind kind;
    } markers[] = {{">", ITEM_COMMAND},
                   {"task:", ITEM_TASK},
                   {"answer:", ITEM_ANSWER},
                   {"require:", ITEM_REQUIRE},
                   {"hint:", ITEM_HINT}};
    for (size_t i = 0; i < COUNT_OF(markers); i++)
        if (text_starts_with(line, markers[i].prefix)) {
            const char *rest = line + strlen(markers[i].prefix);
            rest += strspn(rest, " ");
            return (LessonItem){
                .kind = markers[i].kind, .text = rest, .column = (size_t)(rest - line)};
        }
    return (LessonItem){.kind = line[0] == ' ' || line[0] == '\t' ? ITEM_VERBATIM : ITEM_TEXT,
                        .text = line};
}

/* `joins` says that no blank line stands before it, so that it may go on with the item before. */
static void add_line(Lesson *lesson, const char *line, size_t number, bool joins) {
    LessonItem item = classify(line);
    LessonItem *last = joins && lesson->items.count > 0 ? &LAST(lesson->items) : NULL;
    const bool prose = last != NULL && (last->kind == ITEM_TEXT || last->kind == ITEM_TASK ||
                                        last->kind == ITEM_HINT);
    if (last != NULL &&
        (item.kind == ITEM_VERBATIM ? last->kind != ITEM_TEXT : item.kind == ITEM_TEXT && prose)) {
        last->text = textf("%s\n%s", last->text, line);
        return;
    }
    if (item.kind > ITEM_TASK && lesson->task_count == 0)
        fail("%s:%zu: this belongs after a `task:` line", lesson->path, number);
    item.line = number;
    item.task = lesson->task_count - (item.kind > ITEM_TASK);
    lesson->task_count += item.kind == ITEM_TASK;
    PUSH(lesson->items, item);
}

Lexer lesson_item_lexer(const Lesson *lesson, const LessonItem *item) {
    const char *text = textf("%*s%s", (int)item->column, "", item->text);
    return lexer_new(source_new(lesson->path, text, strlen(text), item->line));
}

/* So that the author sees a mistake, and not the student who comes to that task. */
static void check_syntax(const Lesson *lesson, const LessonItem *item) {
    Lexer lexer = lesson_item_lexer(lesson, item);
    if (item->kind == ITEM_ANSWER)
        parse_expression(&lexer, NULL);
    for (; item->kind == ITEM_REQUIRE && !lex_at_end(&lexer); lex_accept(&lexer, ","))
        parse_class_name(&lexer);
    if (!lex_at_end(&lexer))
        lex_fail_expected(&lexer, "the end of the answer");
}

static void check_answers(const Lesson *lesson) {
    size_t *answers = NEW_ARRAY(size_t, lesson->task_count + 1);
    for (size_t i = 0; i < lesson->items.count; i++)
        answers[lesson->items.at[i].task] += lesson->items.at[i].kind == ITEM_ANSWER;
    EACH (item, lesson->items)
        if (item->kind == ITEM_TASK && answers[item->task] != 1)
            fail("%s:%zu: this task needs exactly one `answer:` line\n`help lessons` shows the "
                 "format",
                 lesson->path, item->line);
    EACH (item, lesson->items)
        if (item->kind == ITEM_ANSWER || item->kind == ITEM_REQUIRE)
            check_syntax(lesson, item);
    if (lesson->task_count == 0)
        fail("%s has no `task:` line, so it is no lesson\n`help lessons` shows the format",
             lesson->path);
}

Lesson *lesson_read(const char *path) {
    const Text *text = reader_read_all(reader_open(path, (Decoding){0}));
    Lesson *lesson = NEW(Lesson);
    *lesson = (Lesson){.region = region_current(), .path = textf("%s", path), .title = "Exercises"};
    bool joins = false;
    size_t number = 1;
    for (Pos start = 0; start < text->end; start = text_line(text, start).end + 1, number++) {
        const char *line = text_copy((const char *)text_at(text, start),
                                     (size_t)(text_line(text, start).end - start));
        const bool blank = line[strspn(line, " \t")] == '\0';
        if (line[0] == '=')
            lesson->title = line + strspn(line, "= ");
        else if (!blank && line[0] != '#')
            add_line(lesson, line, number, joins);
        joins = line[0] == '#' ? joins : !blank && line[0] != '=';
    }
    check_answers(lesson);
    return lesson;
}
