/* One entry a line; the newlines of an entry are written as U+001E. */
#include "repl/prompt.h"

#include "base/file.h"
#include "base/installed.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include <readline/history.h>

enum { KEPT_ENTRIES = 10000, SEPARATOR = 0x1E };

/* The file's path, locked until the current region goes; NULL if there can be no file. The lock is
 * on a file of its own, since trimming replaces the history. */
static const char *lock_history(void) {
    const char *path = user_file("XDG_STATE_HOME", ".local/state", "history");
    if (path == NULL || !make_directories(path_directory(path)))
        return NULL;
    int *lock = descriptor_slot();
    *lock = open(textf("%s.lock", path), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    for (int tries = 0; *lock >= 0 && flock(*lock, LOCK_EX | LOCK_NB) != 0 && tries < 500; tries++)
        poll(NULL, 0, 2); /* a stopped process must not hold up this one for ever */
    return path;
}

static void replace_all(char *text, char old, char new) {
    while ((text = strchr(text, old)) != NULL)
        *text = new;
}

static void load(void *context) {
    (void)context;
    const char *path = lock_history();
    if (path == NULL || access(path, R_OK) != 0)
        return;
    const Text *text = reader_read_all(reader_open(path, (Decoding){.raw = true}));
    VEC(Span) lines = {0};
    for (Pos start = 0; start < text->end; start = LAST(lines).end + 1)
        PUSH(lines, text_line(text, start));
    const size_t first = lines.count - MIN(lines.count, KEPT_ENTRIES);
    for (size_t i = first; i < lines.count; i++) {
        char *entry = text_copy((const char *)text_at(text, lines.at[i].start),
                                (size_t)(lines.at[i].end - lines.at[i].start));
        replace_all(entry, SEPARATOR, '\n');
        add_history(entry);
    }
    if (first > KEPT_ENTRIES)
        file_replace(path, text_at(text, lines.at[first].start),
                     (size_t)(text->end - lines.at[first].start));
}

static void append(void *entry) {
    const char *path = lock_history();
    if (path == NULL)
        return;
    char *line = textf("%s", (const char *)entry);
    replace_all(line, '\n', SEPARATOR);
    line = textf("%s\n", line);
    int *fd = descriptor_slot();
    *fd = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    if (*fd >= 0)
        file_write(*fd, path, line, strlen(line));
}

static void quietly(void (*body)(void *), const char *argument) {
    const Scratch scratch = scratch_begin();
    Fault ignored;
    protect(body, (void *)argument, &ignored);
    scratch_end(scratch);
}

void history_load(void) {
    using_history();
    quietly(load, NULL);
}

void history_record(const char *entry) {
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (entry[strspn(entry, " \t\n")] == '\0' || (last != NULL && text_equal(last->line, entry)))
        return;
    add_history(entry);
    quietly(append, entry);
}
