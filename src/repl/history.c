/* The file has one entry a line; the newlines of an entry are written as U+001E. Readline's own
 * functions for it are not used, since they lose entries when two processes write. */
#include "repl/history.h"

#include "base/file.h"
#include "base/installed.h"
#include "text/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { KEPT_ENTRIES = 10000, STORED_NEWLINE = 0x1E };

/* The entries as they were entered. Readline has a copy, or one of the latest of them. */
static struct {
    Region *region;
    Names entries;
} entered;

static void remember(const char *entry) {
    Region *outer = region_enter(entered.region);
    PUSH(entered.entries, textf("%s", entry));
    region_enter(outer);
    add_history(entry);
}

/* Gives up after a second, so that a stopped process cannot hold up this one for ever. */
static void lock(int fd) {
    enum { TRIES = 500, MILLISECONDS_BETWEEN_TRIES = 2 };
    const struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    for (int tries = 0; tries < TRIES; tries++) {
        if (fcntl(fd, F_SETLK, &whole_file) == 0 || (errno != EACCES && errno != EAGAIN))
            return;
        poll(NULL, 0, MILLISECONDS_BETWEEN_TRIES);
    }
}

/* The file's path, locked until the current region goes; NULL if there can be no file. The lock is
 * on a file of its own, since trimming replaces the history. */
static const char *locked_path(void) {
    const char *path = user_file("XDG_STATE_HOME", ".local/state", "history");
    if (path == NULL || !make_directories(path_directory(path)))
        return NULL;
    int *fd = descriptor_slot();
    if (descriptor_keep(fd, open(textf("%s.lock", path), O_RDWR | O_CREAT | O_CLOEXEC, 0600)))
        lock(*fd);
    return path;
}

static void replace_all(char *text, char old, char new) {
    while ((text = strchr(text, old)) != NULL)
        *text = new;
}

static void load(void *data) {
    (void)data;
    const char *path = locked_path();
    if (path == NULL || access(path, R_OK) != 0)
        return;
    const Text *text = reader_read_all(reader_open(path, (Decoding){.raw = true}));
    VEC(Span) lines = {0};
    for (Pos start = 0; start < text->end; start = LAST(lines).end + 1)
        PUSH(lines, text_line(text, start));
    const size_t dropped = lines.count - MIN(lines.count, KEPT_ENTRIES);
    for (size_t i = dropped; i < lines.count; i++) {
        const Span line = lines.at[i];
        char *entry =
            text_copy((const char *)text_at(text, line.start), (size_t)(line.end - line.start));
        replace_all(entry, STORED_NEWLINE, '\n');
        remember(entry);
    }
    /* The file is trimmed only once it has doubled, so that it is seldom written anew. */
    if (dropped > KEPT_ENTRIES) {
        const Pos kept = lines.at[dropped].start;
        file_replace(path, text_at(text, kept), (size_t)(text->end - kept));
    }
}

static void record(void *entry) {
    remember(entry);
    const char *path = locked_path();
    if (path == NULL)
        return;
    char *stored = textf("%s", (const char *)entry);
    replace_all(stored, '\n', STORED_NEWLINE);
    const char *line = textf("%s\n", stored);
    int *fd = descriptor_slot();
    if (descriptor_keep(fd, open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600)))
        file_write(*fd, path, line, strlen(line));
}

static void quietly(void (*body)(void *), const char *argument) {
    const Scratch scratch = scratch_begin();
    Fault ignored;
    protect(body, (void *)argument, &ignored);
    scratch_end(scratch);
}

void history_load(void) {
    entered.region = region_current();
    using_history();
    quietly(load, NULL);
}

void history_record(const char *entry) {
    const bool is_blank = entry[strspn(entry, " \t\n")] == '\0';
    const bool repeats = entered.entries.count > 0 && text_equal(LAST(entered.entries), entry);
    if (!is_blank && !repeats)
        quietly(record, entry);
}

static bool has_been_edited(void) {
    HIST_ENTRY *const *shown = history_list();
    const size_t count = (size_t)history_length;
    const size_t first = entered.entries.count - count;
    for (size_t i = 0; i < count; i++)
        if (!text_equal(shown[i]->line, entered.entries.at[first + i]))
            return true;
    return false;
}

void history_undo_edits(void) {
    if (!has_been_edited())
        return;
    rl_clear_history();
    EACH (entry, entered.entries)
        add_history(*entry);
}
