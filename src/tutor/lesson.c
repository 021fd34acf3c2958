/* A lesson is read in two passes: its lines are joined into items, and then the fields are gathered
 * into tasks.
 *
 * Lessons that were written before there were marks may have a line of prose that starts like a
 * field of grading, as in "points: where two spans meet". Such a line is therefore a field only if
 * it follows a task and has the field's form. Otherwise it stays text, and becomes a doubt. */
#include "tutor/lesson.h"

#include "base/file.h"
#include "base/installed.h"
#include "command/questions.h"
#include "syntax/parser.h"

#include <dirent.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_POINTS = 1000000 };

const char handout_heading[] = "# spanlab handout, without the model answers";

static const char *const markers[] = {
    [ITEM_TEXT] = "",          [ITEM_VERBATIM] = "",      [ITEM_COMMAND] = ">",
    [ITEM_TASK] = "task:",     [ITEM_ANSWER] = "answer:", [ITEM_REQUIRE] = "require:",
    [ITEM_HINT] = "hint:",     [ITEM_NAME] = "name:",     [ITEM_POINTS] = "points:",
    [ITEM_ACCEPT] = "accept:", [ITEM_REJECT] = "reject:"};

const char *item_marker(LessonItemKind kind) {
    return markers[kind];
}

const char *points_text(Points points) {
    const uint64_t whole = points / ONE_POINT;
    const unsigned hundredths = (unsigned)(points % ONE_POINT);
    if (hundredths == 0)
        return textf("%" PRIu64, whole);
    if (hundredths % 10 == 0)
        return textf("%" PRIu64 ".%u", whole, hundredths / 10);
    return textf("%" PRIu64 ".%02u", whole, hundredths);
}

Lexer lesson_item_lexer(const Lesson *lesson, const LessonItem *item) {
    const char *text = textf("%*s%s", (int)item->column, "", item->text);
    return lexer_new(source_new(lesson->path, text, strlen(text), item->line));
}

static const char *parse_task_name(Lexer *lexer) {
    return lex_expect_name(lexer, "the name that a submission defines, such as task1");
}

/* points = DIGITS ("." DIGIT DIGIT?)? */
static Points parse_points(Lexer *lexer) {
    uint64_t whole;
    const size_t begin = lex_skip(lexer);
    if (!raw_number(lexer, &whole))
        lex_fail_expected(lexer, "a number of points, such as 2 or 0.5");
    if (whole > MOST_POINTS)
        fail_at(lexer_since(lexer, begin), "a task can have %d points at most", MOST_POINTS);
    if (!raw_accept(lexer, "."))
        return whole * ONE_POINT;
    const size_t first_digit = lexer->at;
    uint64_t fraction;
    if (!raw_number(lexer, &fraction) || lexer->at - first_digit > 2)
        fail_at(lexer_since(lexer, begin), "points have one or two digits after the dot");
    return whole * ONE_POINT + (lexer->at - first_digit == 1 ? fraction * 10 : fraction);
}

/* examples = (STRING ","?)+ */
static void parse_examples(Lexer *lexer, bool accepted, LessonTask *task) {
    do {
        const size_t begin = lex_skip(lexer);
        const Buffer bytes = lex_string(lexer, "an example document");
        PUSH(task->examples,
             {text_new(bytes.at, bytes.count), accepted, lexer_since(lexer, begin)});
        lex_accept(lexer, ",");
    } while (!lex_at_end(lexer));
}

/* requirements = ((CLASS | "by_hand") ","?)* */
static void parse_requirements(Lexer *lexer, LessonTask *task) {
    for (; !lex_at_end(lexer); lex_accept(lexer, ","))
        if (lex_keyword(lexer, "by_hand"))
            task->by_hand = true;
        else
            PUSH(task->classes, parse_class_name(lexer));
}

/* A model answer is only parsed here, so that the author sees a mistake in it, and not the student
 * who comes to that task. Evaluating it needs the lesson's definitions. */
static void read_field(const Lesson *lesson, const LessonItem *item, LessonTask *task) {
    Lexer lexer = lesson_item_lexer(lesson, item);
    switch (item->kind) {
    case ITEM_HINT:
        PUSH(task->hints, item->text);
        return;
    case ITEM_ANSWER:
        parse_expression(&lexer, NULL);
        task->model = item;
        break;
    case ITEM_REQUIRE:
        parse_requirements(&lexer, task);
        break;
    case ITEM_NAME:
        task->name = parse_task_name(&lexer);
        break;
    case ITEM_POINTS:
        task->points = parse_points(&lexer);
        break;
    default:
        INVARIANT(item->kind == ITEM_ACCEPT || item->kind == ITEM_REJECT);
        parse_examples(&lexer, item->kind == ITEM_ACCEPT, task);
    }
    if (!lex_at_end(&lexer))
        lex_fail_expected(&lexer, item->kind == ITEM_ANSWER ? "the end of the answer"
                                                            : "the end of the line");
}

typedef struct {
    const Lesson *lesson;
    const LessonItem *item;
} FieldTrial;

static void try_field(void *data) {
    const FieldTrial *trial = data;
    read_field(trial->lesson, trial->item, &(LessonTask){0});
}

static Range whole_item(const Lesson *lesson, const LessonItem *item) {
    const Lexer lexer = lesson_item_lexer(lesson, item);
    return (Range){lexer.source, item->column, lexer.end};
}

/* Whether a line that starts like a field of grading is one. If not, that may be a doubt. */
static bool is_grading_field(Lesson *lesson, const LessonItem *item) {
    Fault fault;
    const bool has_form = protect(try_field, &(FieldTrial){lesson, item}, &fault);
    if (!has_form && fault.kind != FAULT_INPUT)
        fail_again(&fault);
    if (has_form && lesson->task_count == 0)
        PUSH(lesson->doubts, {whole_item(lesson, item), "this belongs after a `task:` line"});
    if (!has_form && lesson->task_count > 0)
        PUSH(lesson->doubts, {fault.where, textf("%s", fault.message)});
    return has_form && lesson->task_count > 0;
}

static LessonItem item_of_line(Lesson *lesson, const char *line, size_t number) {
    const bool indented = line[0] == ' ' || line[0] == '\t';
    const LessonItem plain = {
        .kind = indented ? ITEM_VERBATIM : ITEM_TEXT, .text = line, .line = number};
    for (LessonItemKind kind = ITEM_COMMAND; kind < COUNT_OF(markers); kind++) {
        if (!text_starts_with(line, markers[kind]))
            continue;
        size_t column = strlen(markers[kind]);
        column += strspn(line + column, " ");
        const LessonItem item = {
            .kind = kind, .text = line + column, .line = number, .column = column};
        return kind < ITEM_NAME || is_grading_field(lesson, &item) ? item : plain;
    }
    return plain;
}

/* Whether a line goes on with the item before it, there being no blank line between them. */
static bool continues(LessonItemKind line, LessonItemKind before) {
    if (line == ITEM_VERBATIM)
        return before != ITEM_TEXT && before != ITEM_NAME && before != ITEM_POINTS;
    return line == ITEM_TEXT && (before == ITEM_TEXT || before == ITEM_TASK || before == ITEM_HINT);
}

static void add_line(Lesson *lesson, const char *line, size_t number, bool after_blank) {
    LessonItem item = item_of_line(lesson, line, number);
    if (!after_blank && lesson->items.count > 0 && continues(item.kind, LAST(lesson->items).kind)) {
        LAST(lesson->items).text = textf("%s\n%s", LAST(lesson->items).text, line);
        return;
    }
    if (item_is_field(item.kind) && lesson->task_count == 0)
        fail("%s:%zu: this belongs after a `task:` line", lesson->path, number);
    item.task = item_is_field(item.kind) ? lesson->task_count - 1 : lesson->task_count;
    if (item.kind == ITEM_TASK)
        lesson->task_count++;
    PUSH(lesson->items, item);
}

static void read_items(Lesson *lesson, const Text *text) {
    bool after_blank = true;
    size_t number = 1;
    for (Pos start = 0; start < text->end; number++) {
        const Span span = text_line(text, start);
        const char *line =
            text_copy((const char *)text_at(text, start), (size_t)(span.end - start));
        start = span.end + 1;
        if (line[0] == '#') {
            lesson->is_handout |= text_starts_with(line, handout_heading);
        } else if (line[0] == '=') {
            lesson->title = line + strspn(line, "= ");
            after_blank = true;
        } else if (line[strspn(line, " \t")] == '\0') {
            after_blank = true;
        } else {
            add_line(lesson, line, number, after_blank);
            after_blank = false;
        }
    }
}

static size_t count_fields(const Lesson *lesson, size_t task, LessonItemKind kind) {
    size_t count = 0;
    EACH (item, lesson->items)
        if (item->task == task && item->kind == kind)
            count++;
    return count;
}

/* Without a model answer, the examples are all that says what is right. */
static void check_fields(const Lesson *lesson, size_t index) {
    const LessonTask *task = &lesson->tasks[index];
    const size_t models = count_fields(lesson, index, ITEM_ANSWER);
    if (models > 1 || (models == 0 && task->examples.count == 0 && !lesson->is_handout))
        fail("%s:%zu: this task needs exactly one `answer:` line\n`help lessons` shows the format",
             lesson->path, task->line);
    if (count_fields(lesson, index, ITEM_NAME) > 1 || count_fields(lesson, index, ITEM_POINTS) > 1)
        fail("%s:%zu: a task has one `name:` and one `points:` at most\nfields come after the "
             "`task:` line that they belong to",
             lesson->path, task->line);
    for (size_t other = 0; other < index; other++)
        if (text_equal(lesson->tasks[other].name, task->name))
            fail("%s:%zu: this task has the same name, %s, as that on line %zu", lesson->path,
                 task->line, task->name, lesson->tasks[other].line);
}

static void gather_tasks(Lesson *lesson) {
    if (lesson->task_count == 0)
        fail("%s has no `task:` line, so it is no lesson\n`help lessons` shows the format",
             lesson->path);
    lesson->tasks = NEW_ARRAY(LessonTask, lesson->task_count);
    EACH (item, lesson->items)
        if (item->kind == ITEM_TASK)
            lesson->tasks[item->task] = (LessonTask){
                .name = textf("task%zu", item->task + 1), .line = item->line, .points = ONE_POINT};
        else if (item_is_field(item->kind))
            read_field(lesson, item, &lesson->tasks[item->task]);
    for (size_t task = 0; task < lesson->task_count; task++) {
        task_poll();
        check_fields(lesson, task);
    }
}

const Lesson *lesson_read(const char *path) {
    const Text *text = reader_read_all(reader_open(path, (Decoding){0}));
    struct stat status = {0};
    stat(path, &status);
    Lesson *lesson = NEW(Lesson);
    *lesson = (Lesson){.path = textf("%s", path),
                       .title = "Exercises",
                       .device = status.st_dev,
                       .inode = status.st_ino};
    read_items(lesson, text);
    gather_tasks(lesson);
    return lesson;
}

const Lesson *lesson_read_strictly(const char *path) {
    const Lesson *lesson = lesson_read(path);
    if (lesson->doubts.count > 0)
        fail_at(lesson->doubts.at[0].where, "%s\nif this line is only text, start it otherwise",
                lesson->doubts.at[0].text);
    return lesson;
}

static void close_directory(void *data) {
    DIR **directory = data;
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
