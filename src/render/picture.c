#include "render/picture.h"

#include "base/file.h"
#include "base/installed.h"
#include "base/process.h"
#include "render/art.h"
#include "render/diagram.h"
#include "render/dot.h"
#include "render/excerpt.h"
#include "render/tikz.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NODES = 1000, MOST_EDGES = 2500, MOST_TABLE_ROWS = 60 };

bool is_picture_extension(const char *extension) {
    static const char *const known[] = {"svg", "png", "pdf", "tex", "dot", "gv"};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (text_equal(extension, known[i]))
            return true;
    return false;
}

Buffer picture_bytes(const Diagram *diagram, const char *extension) {
    const Diagram *part =
        diagram->grid ? diagram : diagram_neighbourhood(diagram, MOST_NODES, MOST_EDGES);
    if (part != diagram)
        task_note("too large to draw whole: this shows %s. `dot` writes all of it", part->caption);
    const bool is_dot = text_equal(extension, "dot") || text_equal(extension, "gv");
    if (is_dot && !part->grid)
        return dot_for_export(part, NULL, NULL);
    const Layout *layout = layout_diagram(part);
    if (text_equal(extension, "tex"))
        return tikz_document(part, layout);
    Buffer bytes = dot_with_layout(part, layout);
    if (!is_dot && !run_graphviz(extension, "nop2", &bytes, 60, &bytes))
        fail("Graphviz did not render the picture within a minute");
    return bytes;
}

static bool variable_has(const char *name, const char *part) {
    const char *value = getenv(name);
    return value != NULL && *value != '\0' && strcasestr(value, part) != NULL;
}

/* By the environment alone: a query could be left unanswered, or be misread by a multiplexer. */
static PictureChoice detect_protocol(const Output *out) {
    if (!out->terminal || variable_has("TMUX", "") || variable_has("STY", "") ||
        variable_has("TERM", "screen") || variable_has("TERM", "tmux") ||
        variable_has("TERM", "dumb"))
        return PICTURES_TEXT;
    if (variable_has("TERM", "kitty") || variable_has("TERM", "ghostty") ||
        variable_has("KITTY_WINDOW_ID", ""))
        return PICTURES_KITTY;
    if (variable_has("TERM_PROGRAM", "iTerm") || variable_has("LC_TERMINAL", "iTerm") ||
        variable_has("TERM_PROGRAM", "WezTerm"))
        return PICTURES_ITERM;
    return PICTURES_TEXT;
}

static Buffer base64(const Buffer *bytes) {
    static const char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    Buffer text = {0};
    for (size_t i = 0; i < bytes->count; i += 3) {
        const size_t count = MIN(bytes->count - i, 3);
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (k < count ? (uint8_t)bytes->at[i + k] : 0U);
        for (size_t k = 0; k < 4; k++)
            put_char(&text, digits[k <= count ? group >> (18 - 6 * k) & 63 : 64]);
    }
    return text;
}

static void emit_image(Output *out, const Diagram *diagram, PictureChoice protocol) {
    enum { CHUNK = 4096, WIDTH_OFFSET = 16, PIXELS_A_COLUMN = 14 };
    const Buffer png = picture_bytes(diagram, "png");
    const Buffer text = base64(&png);
    size_t pixels = 0;
    for (size_t i = WIDTH_OFFSET; i < WIDTH_OFFSET + 4 && i < png.count; i++)
        pixels = pixels << 8 | (uint8_t)png.at[i];
    const size_t columns = MIN(pixels / PIXELS_A_COLUMN + 1, out->width);
    if (protocol == PICTURES_ITERM) {
        EMITF(out, "\033]1337;File=inline=1;size=%zu;width=%zu:%.*s\a\n", png.count, columns,
              (int)text.count, text.at);
        return;
    }
    for (size_t at = 0; at < text.count; at += CHUNK)
        EMITF(out, "\033_G%sm=%d;%.*s\033\\", at == 0 ? textf("a=T,f=100,q=2,c=%zu,", columns) : "",
              at + CHUNK < text.count, (int)MIN(text.count - at, CHUNK), text.at + at);
    emit(out, "\n");
}

void emit_picture(Output *out, const Diagram *diagram, PictureChoice choice) {
    choice = choice == PICTURES_AUTO ? detect_protocol(out) : choice;
    if (choice == PICTURES_KITTY || choice == PICTURES_ITERM) {
        emit_image(out, diagram, choice);
    } else if (diagram->grid) {
        emit_grid_art(out, diagram);
    } else if (choice == PICTURES_TABLE || !emit_art(out, diagram)) {
        const Diagram *part =
            diagram_neighbourhood(diagram, out->terminal ? MOST_TABLE_ROWS : MOST_NODES, SIZE_MAX);
        const Table table = diagram_table(part);
        emit_aligned(out, &table);
        if (part != diagram)
            task_note("this shows %s", part->caption);
        if (choice != PICTURES_TABLE)
            task_note("as text this picture would not be readable, so here is its table; add > "
                      "\"picture.svg\" "
                      "(or .png, .pdf, .tex) for a file, or use `view`");
    }
}

void view_picture(const Diagram *diagram) {
    const Buffer svg = picture_bytes(diagram, "svg");
    const char *path = user_file("XDG_CACHE_HOME", ".cache",
                                 textf("view-%02x.svg", hash_bytes(svg.at, svg.count) % 64));
    if (path == NULL || !make_directories(path_directory(path)))
        fail("cannot make a cache directory for the picture\nuse draw … > \"picture.svg\"");
    file_replace(path, svg.at, svg.count);
#ifdef __APPLE__
    const char *viewer = "open";
#else
    const char *viewer = "xdg-open";
#endif
    viewer = variable_has("SPANLAB_VIEWER", "") ? getenv("SPANLAB_VIEWER") : viewer;
    const int error = process_launch((const char *const[]){viewer, path, NULL});
    if (error != 0)
        fail("cannot start the viewer %s: %s\nthe picture is in %s; SPANLAB_VIEWER names another "
             "program",
             viewer, strerror(error), path);
    task_note("opening %s with %s", path, viewer);
}
