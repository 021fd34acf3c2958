/* Paints a script with Cairo. Pango sets the text, so every script and font of the system works. */
#include "graphviz/helper.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LAST_COLOUR = 0xFFFFFF };

typedef struct {
    bool as_pdf;
    cairo_surface_t *surface; /* NULL before the first page */
    cairo_t *cairo;
    PangoLayout *text;
    char *rest; /* of the line */
} Painter;

static long next_integer(Painter *painter) {
    return strtol(painter->rest, &painter->rest, 10);
}

static double next_length(Painter *painter) {
    return (double)next_integer(painter) / 100;
}

static cairo_status_t write_out(void *data, const unsigned char *bytes, unsigned count) {
    (void)data;
    return fwrite(bytes, 1, count, stdout) == count ? CAIRO_STATUS_SUCCESS
                                                    : CAIRO_STATUS_WRITE_ERROR;
}

/* Sharp on a projector, yet within what viewers open. */
static double pixels_a_point(double width, double height) {
    const double usual = 2;
    const double longest_side = 8000;
    return MIN(usual, longest_side / MAX(width, height));
}

static void open_surface(Painter *painter, double width, double height) {
    const double scale = painter->as_pdf ? 1 : pixels_a_point(width, height);
    if (painter->as_pdf)
        painter->surface = cairo_pdf_surface_create_for_stream(write_out, NULL, width, height);
    else
        painter->surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(width * scale) + 1,
                                                      (int)(height * scale) + 1);
    painter->cairo = cairo_create(painter->surface);
    cairo_scale(painter->cairo, scale, scale);
    painter->text = pango_cairo_create_layout(painter->cairo);
    /* Text keeps its widths at any size, as it does in SVG. */
    PangoContext *context = pango_layout_get_context(painter->text);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    pango_layout_set_auto_dir(painter->text, FALSE);
}

static void begin_page(Painter *painter) {
    const double width = next_length(painter);
    const double height = next_length(painter);
    if (painter->surface == NULL)
        open_surface(painter, width, height);
    else
        cairo_show_page(painter->cairo);
    cairo_set_source_rgb(painter->cairo, 1, 1, 1);
    cairo_paint(painter->cairo);
}

static void set_colour(cairo_t *cairo, long colour) {
    cairo_set_source_rgb(cairo, (double)(colour >> 16) / 255, (double)(colour >> 8 & 0xFF) / 255,
                         (double)(colour & 0xFF) / 255);
}

static void trace_box(Painter *painter) {
    const double left = next_length(painter);
    const double top = next_length(painter);
    const double right = next_length(painter);
    const double bottom = next_length(painter);
    const double corner = next_length(painter);
    cairo_t *cairo = painter->cairo;
    cairo_arc(cairo, right - corner, bottom - corner, corner, 0, G_PI_2);
    cairo_arc(cairo, left + corner, bottom - corner, corner, G_PI_2, G_PI);
    cairo_arc(cairo, left + corner, top + corner, corner, G_PI, 3 * G_PI_2);
    cairo_arc(cairo, right - corner, top + corner, corner, 3 * G_PI_2, 2 * G_PI);
    cairo_close_path(cairo);
}

static void trace_curve(Painter *painter) {
    const long segments = next_integer(painter);
    const double x = next_length(painter);
    const double y = next_length(painter);
    cairo_move_to(painter->cairo, x, y);
    for (long segment = 0; segment < segments; segment++) {
        double at[6];
        for (size_t i = 0; i < G_N_ELEMENTS(at); i++)
            at[i] = next_length(painter);
        cairo_curve_to(painter->cairo, at[0], at[1], at[2], at[3], at[4], at[5]);
    }
}

static void paint_shape(Painter *painter, void (*trace)(Painter *)) {
    const long fill = next_integer(painter);
    const long stroke = next_integer(painter);
    const double width = next_length(painter);
    const bool dashed = next_integer(painter) != 0;
    cairo_t *cairo = painter->cairo;
    cairo_new_path(cairo);
    trace(painter);
    if (fill <= LAST_COLOUR) {
        set_colour(cairo, fill);
        cairo_fill_preserve(cairo);
    }
    if (stroke <= LAST_COLOUR) {
        const double dash = 2 * width;
        set_colour(cairo, stroke);
        cairo_set_line_width(cairo, width);
        cairo_set_dash(cairo, &dash, dashed ? 1 : 0, 0);
        cairo_stroke(cairo);
    }
}

static void paint_text(Painter *painter) {
    const long colour = next_integer(painter);
    const bool mono = next_integer(painter) != 0;
    const bool bold = next_integer(painter) != 0;
    const double share_before_anchor = (double)next_integer(painter) / 2;
    const double size = next_length(painter);
    const double x = next_length(painter);
    const double y = next_length(painter);
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family(font, mono ? "DejaVu Sans Mono,monospace"
                                                 : "DejaVu Sans,sans-serif");
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_layout_set_font_description(painter->text, font);
    pango_font_description_free(font);
    pango_layout_set_text(painter->text, *painter->rest == ' ' ? painter->rest + 1 : "", -1);
    int width;
    pango_layout_get_size(painter->text, &width, NULL);
    set_colour(painter->cairo, colour);
    cairo_new_path(painter->cairo);
    cairo_move_to(painter->cairo, x - share_before_anchor * width / PANGO_SCALE, y);
    pango_cairo_show_layout_line(painter->cairo, pango_layout_get_line_readonly(painter->text, 0));
}

static bool obey(Painter *painter, char *line) {
    line[strcspn(line, "\n")] = '\0';
    painter->rest = line + 1;
    if (line[0] != 'p' && painter->surface == NULL)
        return false;
    switch (line[0]) {
    case 'p':
        begin_page(painter);
        return true;
    case 'b':
        paint_shape(painter, trace_box);
        return true;
    case 'c':
        paint_shape(painter, trace_curve);
        return true;
    case 't':
        paint_text(painter);
        return true;
    default:
        return false;
    }
}

static cairo_status_t finish(const Painter *painter) {
    if (cairo_status(painter->cairo) != CAIRO_STATUS_SUCCESS)
        return cairo_status(painter->cairo);
    if (!painter->as_pdf)
        return cairo_surface_write_to_png_stream(painter->surface, write_out, NULL);
    cairo_surface_finish(painter->surface);
    return cairo_surface_status(painter->surface);
}

int answer_painting(bool as_pdf) {
    Painter painter = {.as_pdf = as_pdf};
    char *line = NULL;
    size_t capacity = 0;
    bool understood = true;
    while (understood && getline(&line, &capacity, stdin) > 0)
        understood = obey(&painter, line);
    free(line);
    if (!understood || painter.surface == NULL) {
        fputs("this helper is of another version of spanlab: it cannot read the picture\n", stderr);
        return EXIT_FAILURE;
    }
    const cairo_status_t status = finish(&painter);
    if (status == CAIRO_STATUS_SUCCESS)
        return EXIT_SUCCESS;
    fprintf(stderr, "%s\n", cairo_status_to_string(status));
    return EXIT_FAILURE;
}
