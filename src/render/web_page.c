#include "render/web_page.h"

#include "base/installed.h"
#include "text/reader.h"

#include <string.h>

WebPage web_page_begin(const char *template_name) {
    const Text *text = reader_read_all(reader_open(installed_data(template_name), (Decoding){0}));
    return (WebPage){.rest = text_copy((const char *)text->bytes, (size_t)text->end)};
}

Buffer *web_page_at(WebPage *page, const char *marker) {
    const char *found = strstr(page->rest, marker);
    if (found == NULL)
        fail("the page template has no %s", marker);
    put_bytes(&page->text, page->rest, (size_t)(found - page->rest));
    page->rest = found + strlen(marker);
    return &page->text;
}

Buffer web_page_end(WebPage *page) {
    put(&page->text, page->rest);
    return page->text;
}
