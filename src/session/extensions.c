#include "session/extensions.h"

#include <string.h>

static bool is_one_of(const char *extension, const char *words) {
    return strchr(extension, ' ') == NULL &&
           strstr(textf(" %s ", words), textf(" %s ", extension)) != NULL;
}

static FileKind kind_named(const char *extension) {
    if (is_one_of(extension, "tex"))
        return FILE_LATEX;
    if (is_one_of(extension, "md markdown"))
        return FILE_MARKDOWN;
    if (is_one_of(extension, "html htm"))
        return FILE_HTML;
    if (is_one_of(extension, "json jsonl ndjson"))
        return FILE_JSON;
    return is_one_of(extension, "csv") ? FILE_CSV : FILE_PLAIN;
}

Format format_for(const char *extension, Format setting) {
    switch (kind_named(extension)) {
    case FILE_JSON: /* scripts rely on JSON Lines in a .json file, so only the setting asks for an
                       array */
        return setting == FORMAT_JSON && text_equal(extension, "json") ? FORMAT_JSON : FORMAT_JSONL;
    case FILE_CSV:
        return FORMAT_CSV;
    default:
        return text_equal(extension, "txt") ? FORMAT_TABLE : setting;
    }
}

/* Those that no command writes, and that no text can be. */
static void refuse_foreign(const char *extension, Range where) {
    if (is_one_of(extension, "tsv ods") || text_starts_with(extension, "xls"))
        fail_at(where, "cannot write a .%s file\nspreadsheets open .csv", extension);
    if (is_one_of(extension, "jpg jpeg gif bmp tif tiff webp eps"))
        fail_at(where, "cannot write a .%s file\n`draw` writes .svg, .png and .pdf", extension);
    if (is_one_of(extension, "ppt pptx odp"))
        fail_at(where, "cannot write a .%s file\n`steps` writes slides as .pdf, .html and .tex",
                extension);
    if (is_one_of(extension, "docx odt"))
        fail_at(where, "cannot write a .%s file\nword processors open .html", extension);
}

FileKind file_kind_for(const char *command, Writes writes, const char *extension, Range where) {
    const FileKind kind = kind_named(extension);
    const bool is_graph = is_one_of(extension, "dot gv jff jflap");
    if (writes == WRITES_NOTHING)
        fail_at(where, "`%s` prints nothing that could go to a file", command);
    if (writes == WRITES_PICTURE) {
        if (!is_picture_extension(extension) && !is_one_of(extension, "txt jff jflap") &&
            *extension != '\0')
            fail_at(where,
                    "cannot draw into a .%s file\nuse .svg, .png, .pdf, .tex, .dot, .jff or .txt",
                    extension);
        return FILE_PLAIN;
    }
    refuse_foreign(extension, where);
    if (writes == WRITES_SLIDES && is_one_of(extension, "pdf tex html htm"))
        return FILE_PLAIN;
    if (writes == WRITES_SLIDES && (is_picture_extension(extension) || is_graph))
        fail_at(where,
                "`%s` writes slides as .pdf, .html or .tex\nfor one step, go to it and use "
                "draw > \"file.%s\"",
                command, extension);
    if (is_one_of(extension, "svg png pdf"))
        fail_at(where, "`%s` writes text, not a picture\ndraw … > \"file.%s\" makes one", command,
                extension);
    if (writes == WRITES_OWN_TEXT || (writes == WRITES_DOT && is_one_of(extension, "dot gv")))
        return FILE_PLAIN;
    if (is_graph)
        fail_at(where, "`%s` cannot write a .%s file\ndraw … > \"file.%s\" makes one", command,
                extension, extension);
    if (writes == WRITES_PAGE && kind != FILE_PLAIN && kind != FILE_HTML)
        fail_at(where, "`%s` writes a web page, not a .%s file\nuse .html", command, extension);
    return writes == WRITES_PAGE ? FILE_PLAIN : kind;
}
