/* XML files as trees, through expat. Only the bytes given are read: a document type, which is the
 * only way to declare an entity or to name another file, is refused. */
#ifndef SPANLAB_IMPORT_XML_H
#define SPANLAB_IMPORT_XML_H

#include "base/buffer.h"

typedef struct XmlElement XmlElement;
typedef VEC(XmlElement *) XmlElements;

struct XmlElement {
    const char *name;
    Names attributes; /* a name, its value, a name, … */
    Buffer text;      /* all that stands directly in it, white space included */
    XmlElements children;
    size_t line;
};

/* Whether the first thing in a text is a tag. No DOT file starts so. */
bool looks_like_xml(const Buffer *text);
/* The root element of UTF-8 text, whatever encoding that declares. `path` is for messages. */
const XmlElement *xml_parse(const Buffer *text, const char *path);

/* Each gives NULL if there is none, and takes NULL for the element. */
const char *xml_attribute(const XmlElement *element, const char *name);
const XmlElement *xml_child(const XmlElement *element, const char *name);
/* The text of the first child of that name, exactly. */
const char *xml_child_text(const XmlElement *element, const char *name);

#endif
