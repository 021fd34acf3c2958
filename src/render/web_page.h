/* Web pages that need nothing else, from the templates in share/. */
#ifndef SPANLAB_RENDER_WEB_PAGE_H
#define SPANLAB_RENDER_WEB_PAGE_H

#include "base/buffer.h"

typedef struct {
    Buffer text;
    const char *rest; /* of the template */
} WebPage;

WebPage web_page_begin(const char *template_name);
/* Copies the template up to a marker such as @DATA@, in whose place the caller then puts something.
 */
Buffer *web_page_at(WebPage *page, const char *marker);
Buffer web_page_end(WebPage *page);

#endif
