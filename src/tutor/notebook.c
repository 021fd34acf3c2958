#include "tutor/notebook.h"

#include "base/file.h"
#include "base/installed.h"
#include "text/reader.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* In the file of answers, each has a line with one of the two marks and its name, and then its own
 * lines, with a space before each. */
static const char answers_heading[] = "# spanlab answers, format 1\n";
static const char passed_mark[] = "= passed ";
static const char tried_mark[] = "= tried ";

/* NULL if the user has no home. */
static const char *state_file(const char *name) {
    return user_file("XDG_STATE_HOME", ".local/state", name);
}

/* NULL if there is no such file. */
static const char *read_state(const char *path, Decoding decoding) {
    if (path == NULL || access(path, R_OK) != 0)
        return NULL;
    return (const char *)reader_read_all(reader_open(path, decoding))->bytes;
}

static void write_state(const char *path, const char *text) {
    if (path == NULL || !make_directories(path_directory(path)))
        fail("there is no directory to keep it in");
    file_replace(path, text, strlen(text));
}

static void store_or_note(void (*store)(void *), void *data, const char *what) {
    Fault fault;
    if (protect(store, data, &fault))
        return;
    if (fault.kind != FAULT_INPUT && fault.kind != FAULT_OUTPUT)
        fail_again(&fault);
    task_note("%s: %s", what, fault.message);
}

static const char *absolute_path(const char *path) {
    char absolute[PATH_MAX];
    return realpath(path, absolute) != NULL ? textf("%s", absolute) : path;
}

/* The file is one line: the task, a space, and the lesson's number or its path. */
bool bookmark_load(Bookmark *bookmark) {
    const char *line = read_state(state_file("tutorial"), (Decoding){0});
    if (line == NULL)
        return false;
    char *rest;
    *bookmark = (Bookmark){.task = strtoul(line, &rest, 10)};
    if (*rest == ' ')
        rest++;
    const char *lesson = text_copy(rest, strcspn(rest, "\n"));
    if (lesson[strspn(lesson, "0123456789")] == '\0')
        bookmark->number = MAX(strtoul(lesson, NULL, 10), 1);
    else
        bookmark->path = lesson;
    return true;
}

static void write_bookmark(void *data) {
    const Bookmark *bookmark = data;
    const char *lesson =
        bookmark->number > 0 ? textf("%zu", bookmark->number) : absolute_path(bookmark->path);
    write_state(state_file("tutorial"), textf("%zu %s\n", bookmark->task, lesson));
}

void bookmark_store(Bookmark bookmark) {
    store_or_note(write_bookmark, &bookmark, "your place in the tutorial is not saved");
}

/* FNV-1a. It names a file, so unlike the hash of the tables it must never change. */
static uint64_t lasting_hash(const char *text) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text != '\0'; text++)
        hash = (hash ^ (uint8_t)*text) * 0x100000001B3U;
    return hash;
}

static const char *answers_file(Bookmark lesson) {
    if (lesson.number > 0)
        return state_file(textf("answers/lesson-%zu", lesson.number));
    const unsigned long long hash = lasting_hash(absolute_path(lesson.path));
    return state_file(textf("answers/sheet-%016llx", hash));
}

KeptAnswer *answer_find(const KeptAnswers *answers, const char *name) {
    EACH (answer, *answers)
        if (text_equal(answer->name, name))
            return answer;
    return NULL;
}

void answers_put(KeptAnswers *answers, KeptAnswer answer) {
    KeptAnswer *old = answer_find(answers, answer.name);
    if (old != NULL)
        *old = answer;
    else
        PUSH(*answers, answer);
}

/* Reads one line, and moves past it. */
static const char *take_line(const char **rest) {
    const size_t length = strcspn(*rest, "\n");
    const char *line = text_copy(*rest, length);
    *rest += (*rest)[length] == '\n' ? length + 1 : length;
    return line;
}

KeptAnswers answers_load(Bookmark lesson) {
    KeptAnswers answers = {0};
    const char *path = answers_file(lesson);
    const char *rest = read_state(path, (Decoding){.raw = true});
    if (rest == NULL || *rest == '\0')
        return answers;
    if (!text_starts_with(rest, answers_heading))
        fail("%s is not in a format that this spanlab reads\nmove it away to start afresh", path);
    while (*rest != '\0') {
        const char *line = take_line(&rest);
        const bool passed = text_starts_with(line, passed_mark);
        if (!passed && !text_starts_with(line, tried_mark))
            continue;
        Names lines = {0};
        while (*rest == ' ')
            PUSH(lines, take_line(&rest) + 1);
        answers_put(&answers, (KeptAnswer){.name = line + strlen(passed ? passed_mark : tried_mark),
                                           .text = text_join(lines.at, lines.count, "\n"),
                                           .passed = passed});
    }
    return answers;
}

typedef struct {
    Bookmark lesson;
    KeptAnswer answer;
} Addition;

static void write_answers(void *data) {
    const Addition *addition = data;
    KeptAnswers answers = answers_load(addition->lesson);
    answers_put(&answers, addition->answer);
    Buffer text = {0};
    put(&text, answers_heading);
    EACH (answer, answers) {
        putf(&text, "%s%s\n", answer->passed ? passed_mark : tried_mark, answer->name);
        for (const char *rest = answer->text; *rest != '\0';)
            putf(&text, " %s\n", take_line(&rest));
    }
    write_state(answers_file(addition->lesson), buffer_text(&text));
}

void answer_store(Bookmark lesson, KeptAnswer answer) {
    store_or_note(write_answers, &(Addition){lesson, answer},
                  "this answer lasts only until you leave, so use `handin` before that");
}
