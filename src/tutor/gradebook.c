#include "tutor/gradebook.h"

#include <string.h>

enum {
    SHOWN_MISTAKES = 3, /* for each task, the commonest */
    SHOWN_FILES = 3,    /* of those that share a mistake, or a verdict */
    SMALL_CLASS = 3,    /* which gets all its evidence, as when students check their own files */
    DETAIL_COLUMN = 9,
};

static Points earned(const Gradebook *book, const Student *student, size_t task) {
    return student->marks[task].kind == MARK_RIGHT ? book->lesson->tasks[task].points : 0;
}

Result gradebook_rows(const Gradebook *book) {
    static const bool numeric[] = {false, false, true, true, false, false};
    Table table = {.columns = COUNT_OF(numeric)};
    TABLE_ADD(table, "file", "task", "mark", "points", "verdict", "evidence");
    EACH (student, book->students)
        for (size_t i = 0; i < book->lesson->task_count; i++) {
            const LessonTask *task = &book->lesson->tasks[i];
            TABLE_ADD(table, student->file, task->name, points_text(earned(book, student, i)),
                      points_text(task->points), mark_name(student->marks[i].kind),
                      student->marks[i].evidence);
        }
    return (Result){.kind = RESULT_TABLE, .table = {.cells = table, .numeric = numeric}};
}

static const char *const symbols[MARK_KINDS] = {
    [MARK_WRONG] = "✗", [MARK_MISSING] = "-", [MARK_ERROR] = "!", [MARK_UNDECIDED] = "?"};

static size_t count_marks(const Gradebook *book, size_t task, MarkKind kind) {
    size_t count = 0;
    EACH (student, book->students)
        if (student->marks[task].kind == kind)
            count++;
    return count;
}

static Table marks_table(const Gradebook *book) {
    const Lesson *lesson = book->lesson;
    Table table = {.columns = lesson->task_count + 2};
    PUSH(table.cells, "file");
    Points most = 0;
    for (size_t task = 0; task < lesson->task_count; task++) {
        PUSH(table.cells, lesson->tasks[task].name);
        most += lesson->tasks[task].points;
    }
    PUSH(table.cells, "total");
    EACH (student, book->students) {
        PUSH(table.cells, student->file);
        Points total = 0;
        for (size_t task = 0; task < lesson->task_count; task++) {
            const MarkKind kind = student->marks[task].kind;
            const Points points = earned(book, student, task);
            PUSH(table.cells, kind == MARK_RIGHT ? points_text(points) : symbols[kind]);
            total += points;
        }
        PUSH(table.cells, textf("%s/%s", points_text(total), points_text(most)));
    }
    return table;
}

/* The students who made one mistake in a task, in the order of the files. */
typedef VEC(const Student *) Group;
typedef VEC(Group) Groups;

static int compare_sizes(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const Group *)right)->count, ((const Group *)left)->count);
}

/* Wrong answers are grouped by their mistakes, and the others by their evidence. The largest group
 * comes first. */
static Groups groups_of(const Gradebook *book, size_t task, MarkKind kind) {
    Interner keys = {0};
    Groups groups = {0};
    EACH (student, book->students) {
        const Mark *mark = &student->marks[task];
        if (mark->kind != kind)
            continue;
        const char *key = mark->mistake != NULL ? mark->mistake : mark->evidence;
        const uint32_t id = intern(&keys, key, strlen(key));
        if (id == groups.count)
            PUSH(groups, {0});
        PUSH(groups.at[id], student);
    }
    sort(groups.at, groups.count, sizeof(Group), compare_sizes, NULL);
    return groups;
}

static const char *files_text(const Group *group) {
    Names files = {0};
    for (size_t i = 0; i < MIN(group->count, SHOWN_FILES); i++)
        PUSH(files, group->at[i]->file);
    const char *named = text_join(files.at, files.count, ", ");
    return group->count > files.count ? textf("%s and %zu more", named, group->count - files.count)
                                      : named;
}

static void add_detail(Prose *prose, const char *text) {
    prose_entry(prose, "", text, DETAIL_COLUMN);
}

static void add_group(Prose *prose, const Group *group, size_t task) {
    const Mark *mark = &group->at[0]->marks[task];
    const char *lead = textf("%zu %s", group->count, symbols[mark->kind]);
    if (mark->answer != NULL) {
        prose_line(prose,
                   textf("  %-*s%s", DETAIL_COLUMN - 2 + (int)strlen("✗") - 1, lead, mark->answer));
        add_detail(prose, mark->evidence);
    } else {
        prose_entry(prose, lead, mark->evidence, DETAIL_COLUMN);
    }
    add_detail(prose, textf("in %s", files_text(group)));
}

static void add_groups(Prose *prose, const Gradebook *book, size_t task, MarkKind kind) {
    const Groups groups = groups_of(book, task, kind);
    size_t others = 0;
    for (size_t i = 0; i < groups.count; i++)
        if (i < SHOWN_MISTAKES)
            add_group(prose, &groups.at[i], task);
        else
            others += groups.at[i].count;
    if (others > 0)
        prose_entry(prose, textf("%zu %s", others, symbols[kind]),
                    textf("in %s", counted(groups.count - SHOWN_MISTAKES, "other way")),
                    DETAIL_COLUMN);
}

static void add_task_summary(Prose *prose, const Gradebook *book, size_t task) {
    Names counts = {0};
    for (MarkKind kind = 0; kind < MARK_KINDS; kind++) {
        const size_t count = count_marks(book, task, kind);
        if (kind == MARK_ERROR && count > 0)
            PUSH(counts, counted(count, mark_name(kind)));
        else if (kind == MARK_RIGHT || count > 0)
            PUSH(counts, textf("%zu %s", count, mark_name(kind)));
    }
    prose_line(prose, "");
    prose_lead_line(prose, STYLE_BOLD, book->lesson->tasks[task].name,
                    textf(": %s", text_join(counts.at, counts.count, ", ")));
    add_groups(prose, book, task, MARK_WRONG);
    /* An undecided answer may be right, so the lecturer must look at it. */
    add_groups(prose, book, task, MARK_UNDECIDED);
    if (book->students.count <= SMALL_CLASS) {
        add_groups(prose, book, task, MARK_ERROR);
        add_groups(prose, book, task, MARK_MISSING);
    }
}

Result gradebook_summary(const Gradebook *book) {
    Report marks = {0};
    report_table(&marks, marks_table(book));
    Prose prose = {0};
    PUSH(prose, {.kind = PASSAGE_REPORT, .report = marks});
    prose_lead_line(&prose, STYLE_FAINT,
                    "  ✗ wrong   - missing   ! error   ? undecided   --format csv has the evidence",
                    "");
    for (size_t task = 0; task < book->lesson->task_count; task++)
        add_task_summary(&prose, book, task);
    return result_prose(prose);
}
