/* A script is cut into commands by its brackets, so one bracket that is left open would swallow all
 * the answers after it. No expression holds the words `let NAME =` at the start of a line, so here
 * a command also ends before such a line, whatever its brackets say. */
#include "tutor/submission.h"

#include "base/file.h"
#include "syntax/extent.h"
#include "text/bytes.h"
#include "text/reader.h"
#include "text/sniff.h"

#include <string.h>

enum { CHUNK_BYTES = 64 * 1024 };

/* False if the file is larger than a submission may be. */
static bool read_bytes(const char *path, Buffer *bytes) {
    const int fd = file_open(path);
    for (size_t count = 1; count > 0 && bytes->count <= LARGEST_SUBMISSION; bytes->count += count) {
        RESERVE(*bytes, bytes->count + CHUNK_BYTES);
        count = file_read(fd, path, bytes->at + bytes->count, CHUNK_BYTES);
    }
    return bytes->count <= LARGEST_SUBMISSION;
}

/* NULL if it is too large once decoded, as a compressed file may be. */
static const Text *decoded(const Submission *submission, const char *encoding) {
    Reader *reader =
        reader_of_memory(submission->bytes.at, submission->bytes.count, submission->path,
                         (Decoding){.encoding = encoding, .utf8_first = true});
    Buffer text = {0};
    for (size_t count = 1; count > 0 && text.count <= LARGEST_SUBMISSION; text.count += count) {
        bool ascii;
        RESERVE(text, text.count + CHUNK_BYTES);
        count = reader_read(reader, (uint8_t *)text.at + text.count, CHUNK_BYTES, &ascii);
    }
    if (text.count > LARGEST_SUBMISSION)
        return NULL;
    /* The reader has turned CRLF into a newline. In a script a carriage return on its own can only
     * be a line end too, as old editors write it. */
    EACH (byte, text)
        if (*byte == '\r')
            *byte = '\n';
    return text_new(buffer_text(&text), text.count);
}

static bool starts_definition(const Source *source, size_t at, size_t end) {
    at += strspn(source->text + at, " \t");
    Lexer lexer = {.source = source, .at = at, .end = end};
    return at < end && raw_sees(&lexer, "let") && lex_keyword(&lexer, "let") &&
           lex_name(&lexer) != NULL && lex_sees(&lexer, "=");
}

/* The first `separator` from `at` on that has a definition after it, or else `end`. */
static size_t before_next_definition(const Source *source, size_t at, size_t end, char separator) {
    for (;; at++) {
        task_poll();
        const char *found = memchr(source->text + at, separator, end - at);
        if (found == NULL)
            return end;
        at = (size_t)(found - source->text);
        if (starts_definition(source, at + 1, end))
            return at;
    }
}

/* Where the command that starts at `begin` ends, which is not after `limit`. */
static size_t command_end(const Source *source, size_t begin, size_t limit) {
    Extent extent = {.end = begin};
    extent_scan(&extent, source->text, limit);
    if (extent.complete && source->text[extent.end] == ';')
        return extent.end;
    /* A bracket or a quote that is left open may have hidden a semicolon. */
    if (!extent.complete && extent.depth > 0)
        return before_next_definition(source, begin, limit, ';');
    return extent.complete ? extent.end : limit;
}

static void add_entry(Submission *submission, Lexer lexer, size_t line) {
    Entry entry = {.kind = ENTRY_OTHER, .lexer = lexer, .line = line};
    if (lex_keyword(&entry.lexer, "let"))
        entry.kind = ENTRY_LET;
    else if (lex_keyword(&entry.lexer, "unlet"))
        entry.kind = ENTRY_UNLET;
    Lexer ahead = entry.lexer;
    entry.name = lex_name(&ahead);
    if (entry.name == NULL)
        entry = (Entry){.kind = ENTRY_OTHER, .name = "", .lexer = lexer, .line = line};
    PUSH(submission->entries, entry);
}

static void cut_into_entries(Submission *submission) {
    const Text *text = submission->text;
    const Source *source =
        source_new(utf8_repair(submission->path), (const char *)text->bytes, (size_t)text->end, 1);
    size_t line = 1;
    size_t limit = 0;
    for (size_t begin = 0, end; begin < source->length; begin = end + 1) {
        if (begin >= limit)
            limit = before_next_definition(source, begin, source->length, '\n');
        end = command_end(source, begin, limit);
        Lexer lexer = {.source = source, .at = begin, .end = end};
        if (!lex_at_end(&lexer))
            add_entry(submission, lexer, line);
        line += bytes_count_newlines(text->bytes + begin, MIN(end + 1, source->length) - begin);
    }
}

const Submission *submission_read(const char *path, const char *encoding) {
    Submission *submission = NEW(Submission);
    submission->path = path;
    if (read_bytes(path, &submission->bytes))
        submission->text = decoded(submission, encoding);
    submission->is_too_large = submission->text == NULL;
    if (submission->is_too_large)
        return submission;
    const Text *text = submission->text;
    const char *start = (const char *)text->bytes;
    submission->is_xml = start[strspn(start, " \t\n")] == '<';
    submission->sort = sniff_binary(text->bytes, (size_t)MIN(text->end, SNIFF_SIZE));
    if (!submission->is_xml)
        cut_into_entries(submission);
    return submission;
}
