#include "picture/file.h"

#include "picture/diagram.h"
#include "picture/dot.h"
#include "picture/grid.h"
#include "picture/tikz.h"

bool is_picture_extension(const char *extension) {
    static const char *const known[] = {"svg", "png", "pdf", "tex", "dot", "gv"};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (text_equal(extension, known[i]))
            return true;
    return false;
}

static Painting painting_alone(const Diagram *diagram) {
    if (!diagram->grid)
        return painting_of(diagram, layout_diagram(diagram));
    Theme theme = house_theme;
    theme.label = theme.small;
    theme.state.size = 9;
    const Diagram *bands = grid_in_bands(diagram, &theme, SCREEN_WIDTH);
    return painting_of(bands, layout_grid(bands, &theme));
}

Buffer picture_bytes(const Diagram *diagram, const char *extension) {
    INVARIANT(is_picture_extension(extension));
    if (text_equal(extension, "dot") || text_equal(extension, "gv"))
        return diagram_dot(diagram, diagram->grid ? layout_grid(diagram, &house_theme) : NULL);
    const Diagram *part = diagram;
    if (!diagram->grid)
        part = diagram_neighbourhood(diagram, MOST_DRAWN_NODES, MOST_DRAWN_EDGES);
    if (part != diagram)
        task_note("too large to draw whole: this shows %s. `dot` writes all of it", part->caption);
    if (text_equal(extension, "tex"))
        return tikz_document(part);
    const Painting painting = painting_alone(part);
    if (!text_equal(extension, "svg"))
        return painted_file(&painting, 1, extension);
    Buffer svg = {0};
    put(&svg, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    put_svg(&svg, &painting);
    return svg;
}
