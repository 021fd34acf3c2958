#include "render/picture.h"

#include "base/file.h"
#include "base/installed.h"
#include "base/portable.h"
#include "base/process.h"
#include "picture/diagram.h"
#include "render/art.h"
#include "render/table.h"

#include <stdlib.h>
#include <string.h>

static bool variable_is_set(const char *name) {
    const char *value = getenv(name);
    return value != NULL && *value != '\0';
}

static bool variable_has(const char *name, const char *part) {
    return variable_is_set(name) && portable_strcasestr(getenv(name), part) != NULL;
}

/* A multiplexer, or an editor's terminal, passes on the variables of the terminal that it runs in,
 * but not that terminal's images. */
static bool is_inside_another_program(void) {
    static const char *const variables[] = {
        "TMUX", "STY",  "ZELLIJ",       "ZELLIJ_SESSION_NAME", "ZELLIJ_PANE_ID",
        "DVTM", "NVIM", "VIM_TERMINAL", "INSIDE_EMACS"};
    static const char *const terminals[] = {"screen", "tmux", "zellij", "dvtm", "dumb", "linux"};
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        if (variable_is_set(variables[i]))
            return true;
    for (size_t i = 0; i < COUNT_OF(terminals); i++)
        if (variable_has("TERM", terminals[i]))
            return true;
    return variable_has("TERM_PROGRAM", "tmux") || variable_has("TERM_PROGRAM", "vscode");
}

/* By the environment alone: a query could be left unanswered, or be misread by a multiplexer. */
static PictureChoice detect_protocol(const Output *out) {
    if (!out->terminal || is_inside_another_program())
        return PICTURES_TEXT;
    if (variable_has("TERM", "kitty") || variable_has("TERM", "ghostty") ||
        variable_is_set("KITTY_WINDOW_ID"))
        return PICTURES_KITTY;
    if (variable_has("TERM_PROGRAM", "iTerm") || variable_has("LC_TERMINAL", "iTerm") ||
        variable_has("TERM_PROGRAM", "WezTerm"))
        return PICTURES_ITERM;
    return PICTURES_TEXT;
}

/* Three bytes make four digits of six bits. The last group is filled up with `=`. */
static Buffer base64(const Buffer *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Buffer text = {0};
    for (size_t first = 0; first < bytes->count; first += 3) {
        const size_t count = MIN(bytes->count - first, 3);
        uint32_t group = 0;
        for (size_t i = 0; i < count; i++)
            group |= (uint32_t)(uint8_t)bytes->at[first + i] << (16 - 8 * i);
        for (size_t i = 0; i <= count; i++)
            put_char(&text, digits[group >> (18 - 6 * i) & 63]);
        put_repeated(&text, "=", 3 - count);
    }
    return text;
}

static size_t png_width(const Buffer *png) {
    enum { WIDTH_OFFSET = 16, WIDTH_BYTES = 4 }; /* in its header, the high byte first */
    size_t pixels = 0;
    for (size_t i = WIDTH_OFFSET; i < WIDTH_OFFSET + WIDTH_BYTES && i < png->count; i++)
        pixels = pixels << 8 | (uint8_t)png->at[i];
    return pixels;
}

/* In pieces, each of which says whether more follow. The first asks to show a PNG, with no answer.
 */
static void emit_kitty_image(Output *out, const Buffer *text, size_t columns) {
    enum { PIECE = 4096 };
    for (size_t at = 0; at < text->count; at += PIECE) {
        const size_t length = MIN(text->count - at, PIECE);
        const bool more = at + length < text->count;
        emit(out, "\033_G");
        if (at == 0)
            EMITF(out, "a=T,f=100,q=2,c=%zu,", columns);
        EMITF(out, "m=%d;%.*s\033\\", more, (int)length, text->at + at);
    }
    emit(out, "\n");
}

static void emit_image(Output *out, const Diagram *diagram, PictureChoice protocol) {
    enum { PIXELS_A_COLUMN = 14 }; /* so that labels are about as large as the terminal's text */
    const Buffer png = picture_bytes(diagram, "png");
    const Buffer text = base64(&png);
    const size_t columns = MIN(png_width(&png) / PIXELS_A_COLUMN + 1, out->width);
    if (protocol == PICTURES_KITTY)
        emit_kitty_image(out, &text, columns);
    else
        EMITF(out, "\033]1337;File=inline=1;size=%zu;width=%zu:%.*s\a\n", png.count, columns,
              (int)text.count, text.at);
}

static void emit_as_table(Output *out, const Diagram *diagram) {
    enum { MOST_ROWS_ON_A_TERMINAL = 60 };
    const size_t most_rows = out->terminal ? MOST_ROWS_ON_A_TERMINAL : MOST_DRAWN_NODES;
    const Diagram *part = diagram_neighbourhood(diagram, most_rows, SIZE_MAX);
    const Table table = diagram_table(part);
    emit_aligned(out, &table);
    if (part != diagram)
        task_note("this shows %s", part->caption);
}

void emit_picture(Output *out, const Diagram *diagram, PictureChoice choice) {
    if (choice == PICTURES_AUTO)
        choice = detect_protocol(out);
    if (choice == PICTURES_KITTY || choice == PICTURES_ITERM) {
        emit_image(out, diagram, choice);
    } else if (diagram->grid) {
        emit_grid_art(out, diagram);
    } else if (choice == PICTURES_TABLE) {
        emit_as_table(out, diagram);
    } else if (!emit_art(out, diagram)) {
        emit_as_table(out, diagram);
        task_note("as text this picture would not be readable, so here is its table; add > "
                  "\"picture.svg\" (or .png, .pdf, .tex) for a file, or use `view`");
    }
}

static const char *desktop_viewer(void) {
    if (variable_is_set("SPANLAB_VIEWER"))
        return getenv("SPANLAB_VIEWER");
#ifdef __APPLE__
    return "open";
#else
    return "xdg-open";
#endif
}

/* Nobody knows when a viewer is done with its file, so the files take turns with a few names. */
void view_picture(const Diagram *diagram) {
    enum { FILE_NAMES = 64 };
    const Buffer svg = picture_bytes(diagram, "svg");
    const char *name = textf("view-%02x.svg", hash_bytes(svg.at, svg.count) % FILE_NAMES);
    const char *path = user_file("XDG_CACHE_HOME", ".cache", name);
    if (path == NULL || !make_directories(path_directory(path)))
        fail("cannot make a cache directory for the picture\nuse draw … > \"picture.svg\"");
    file_replace(path, svg.at, svg.count);
    const char *viewer = desktop_viewer();
    const int error = process_launch((const char *const[]){viewer, path, NULL});
    if (error != 0)
        fail("cannot start the viewer %s: %s\nthe picture is in %s; SPANLAB_VIEWER names another "
             "program",
             viewer, strerror(error), path);
    task_note("opening %s with %s", path, viewer);
}
