#include "render/slide_show.h"

#include "picture/slides.h"
#include "render/web_page.h"

bool is_slides_extension(const char *extension) {
    static const char *const known[] = {"html", "htm", "pdf", "tex"};
    for (size_t i = 0; extension != NULL && i < COUNT_OF(known); i++)
        if (text_equal(extension, known[i]))
            return true;
    return false;
}

static Buffer pdf_of(const Slides *slides) {
    Painting *pages = NEW_ARRAY(Painting, slides->count);
    for (size_t i = 0; i < slides->count; i++)
        pages[i] = slide_painting(&slides->at[i]);
    return painted_file(pages, slides->count, "pdf");
}

static Buffer web_page_of(const Slides *slides, const char *title) {
    WebPage page = web_page_begin("slides.html");
    put(web_page_at(&page, "@TITLE@"), xml_text(title));
    put(web_page_at(&page, "@TITLE@"), xml_text(title));
    Buffer *html = web_page_at(&page, "@SLIDES@");
    for (size_t i = 0; i < slides->count; i++) {
        const Slide *slide = &slides->at[i];
        const Scratch scratch = scratch_begin();
        const Painting painting = slide_painting(slide);
        Buffer section = {0};
        putf(&section, "<section class=\"slide\" aria-label=\"%s: %s\">\n", slide->counter,
             xml_text(slide->title));
        put_svg(&section, &painting);
        put(&section, "</section>\n");
        region_enter(scratch.outer);
        put_bytes(html, section.at, section.count);
        scratch_end(scratch);
    }
    return web_page_end(&page);
}

Buffer slide_show(const Snapshot *steps, size_t count, const char *extension, const char *title,
                  bool summarise) {
    INVARIANT(is_slides_extension(extension) && count > 0);
    const SlideOptions options = {.for_tex = text_equal(extension, "tex"), .summarise = summarise};
    const Slides slides = slides_of((Steps){steps, count}, options);
    if (options.for_tex)
        return beamer_document(&slides, title);
    return text_equal(extension, "pdf") ? pdf_of(&slides) : web_page_of(&slides, title);
}
