#include "syntax/grok_library.h"

#include "base/file.h"
#include "syntax/lexer.h"
#include "text/reader.h"
#include "text/spelling.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* Definitions by name. */
typedef struct {
    Interner names;
    VEC(const GrokDefinition *) definitions;
} Shelf;

struct GrokLibrary {
    Names paths;
    Decoding decoding;
    bool has_read_files;
    const char *inner_folder; /* one that was left out, or NULL */
    Shelf given, from_files;
};

Names grok_paths(const char *paths) {
    Names each = {0};
    while (paths != NULL && *paths != '\0') {
        const size_t length = strcspn(paths, ":");
        if (length > 0)
            PUSH(each, text_copy(paths, length));
        paths += length + strspn(paths + length, ":");
    }
    return each;
}

GrokLibrary *grok_library_new(GrokFiles files) {
    GrokLibrary *library = NEW(GrokLibrary);
    library->paths = grok_paths(files.paths);
    library->decoding = (Decoding){.encoding = files.encoding, .utf8_first = true};
    return library;
}

static const GrokDefinition *shelf_find(const Shelf *shelf, const char *name) {
    const uint32_t id = interner_find(&shelf->names, name, strlen(name) + 1);
    return id == NO_ID ? NULL : shelf->definitions.at[id];
}

/* Adds the definition on a line, and says whether there is one. As in Logstash, the regex keeps the
 * white space at its end. */
static bool shelf_add(Shelf *shelf, Range line) {
    Lexer lexer = {.source = line.source, .at = line.begin, .end = line.end};
    raw_skip_spaces(&lexer);
    const size_t name_begin = lexer.at;
    while (is_name_letter(raw_peek(&lexer)))
        lexer.at++;
    const char *name = range_text(lexer_since(&lexer, name_begin));
    if (name[0] == '\0' || !raw_sees_one_of(&lexer, " \t"))
        return false;
    raw_skip_spaces(&lexer);
    GrokDefinition *definition = NEW(GrokDefinition);
    *definition = (GrokDefinition){name, source_new(line.source->name, line.source->text + lexer.at,
                                                    line.end - lexer.at, line.source->first_line)};
    const uint32_t id = intern(&shelf->names, name, strlen(name) + 1);
    if (id == shelf->definitions.count)
        PUSH(shelf->definitions, definition);
    else
        shelf->definitions.at[id] = definition;
    return true;
}

bool grok_library_define(GrokLibrary *library, const char *text, size_t length) {
    return shelf_add(&library->given, (Range){source_new(NULL, text, length, 1), 0, length});
}

const char *grok_definition_text(const GrokDefinition *definition) {
    return textf("%s %s", definition->name, definition->regex->text);
}

/* ---- Files. Each is read in scratch memory, so that it is closed before the next is opened. ----
 */

static void read_file(GrokLibrary *library, const char *path) {
    const Scratch scratch = scratch_begin();
    const Text *text = reader_read_all(reader_open(path, library->decoding));
    region_enter(scratch.outer);
    Source source = {utf8_repair(path), (const char *)text->bytes, (size_t)text->end, 1};
    for (Pos start = 0; start < text->end; source.first_line++) {
        const Span line = text_line(text, start);
        if (memchr(text_at(text, start), '\0', (size_t)(line.end - start)) == NULL)
            shelf_add(&library->from_files, (Range){&source, (size_t)line.start, (size_t)line.end});
        start = line.end + 1;
    }
    scratch_end(scratch);
}

static void close_folder(void *slot) {
    DIR **folder = slot;
    if (*folder != NULL)
        closedir(*folder);
}

static int compare_paths(const void *left, const void *right, const void *data) {
    (void)data;
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* Hidden files, such as an editor's, and inner folders are left out. */
static Names files_in(GrokLibrary *library, const char *path) {
    const Scratch scratch = scratch_begin();
    DIR **folder = NEW(DIR *);
    region_defer(close_folder, (void *)folder);
    region_enter(scratch.outer);
    *folder = opendir(path);
    if (*folder == NULL)
        fail("cannot read the folder %s: %s", utf8_repair(path), strerror(errno));
    Names files = {0};
    for (const struct dirent *entry; (entry = readdir(*folder)) != NULL;) {
        const char *file = textf("%s/%s", path, entry->d_name);
        struct stat status;
        if (entry->d_name[0] == '.' || stat(file, &status) != 0)
            continue;
        if (S_ISREG(status.st_mode))
            PUSH(files, file);
        else if (S_ISDIR(status.st_mode) &&
                 (library->inner_folder == NULL || strcmp(file, library->inner_folder) < 0))
            library->inner_folder = file;
    }
    scratch_end(scratch);
    sort((void *)files.at, files.count, sizeof *files.at, compare_paths, NULL);
    return files;
}

static void read_files(GrokLibrary *library) {
    EACH (written, library->paths) {
        const char *path = path_expand(*written);
        files_require_permission(path);
        struct stat status;
        if (stat(path, &status) != 0)
            fail("cannot read the grok patterns in %s: %s\n`set patterns` names them",
                 utf8_repair(path), strerror(errno));
        if (!S_ISDIR(status.st_mode)) {
            read_file(library, path);
            continue;
        }
        const Names files = files_in(library, path);
        EACH (file, files)
            read_file(library, *file);
    }
    library->has_read_files = true;
}

const GrokDefinition *grok_library_find(GrokLibrary *library, const char *name) {
    const GrokDefinition *given = shelf_find(&library->given, name);
    if (given != NULL)
        return given;
    if (!library->has_read_files)
        read_files(library);
    return shelf_find(&library->from_files, name);
}

/* ---- Unknown names ---- */

static const char *in_capitals(const char *name) {
    char *capitals = textf("%s", name);
    for (char *letter = capitals; *letter != '\0'; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    return capitals;
}

static const char *guess_for(const GrokLibrary *library, const char *name) {
    Names known = {0};
    EACH (definition, library->given.definitions)
        PUSH(known, (*definition)->name);
    EACH (definition, library->from_files.definitions)
        PUSH(known, (*definition)->name);
    EACH (candidate, known)
        if (text_equal(*candidate, in_capitals(name)))
            return textf("\ndid you mean `%s`?", *candidate);
    return did_you_mean(name, &known);
}

const char *grok_library_excuse(const GrokLibrary *library, const char *name) {
    const char *error = textf("unknown grok pattern `%s`", abbreviated(name, 40));
    const char *guess = guess_for(library, name);
    if (library->inner_folder != NULL)
        return textf("%s%s\nthe folders inside a folder are not read; name one itself, such as %s",
                     error, guess, utf8_repair(library->inner_folder));
    if (*guess != '\0')
        return textf("%s%s", error, guess);
    if (library->paths.count == 0)
        return textf("%s: no library is set\nname your pipeline's with `set patterns \"PATH\"` or "
                     "--patterns PATH\nLogstash keeps its own in /usr/share/logstash/vendor/bundle/"
                     "jruby/*/gems/logstash-patterns-core-*/patterns/ecs-v1 (and legacy), and "
                     "Debian's grok package in /usr/share/grok/patterns",
                     error);
    const char *paths = text_join(library->paths.at, library->paths.count, ":");
    const size_t count = library->from_files.definitions.count;
    if (count == 0)
        return textf("%s\n%s has no definitions; a file needs `NAME regex` on each line", error,
                     paths);
    return textf("%s\nit is not among the %s in %s; add a file of your own after a `:`", error,
                 counted(count, "definition"), paths);
}
