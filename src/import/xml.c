/* Expat calls back for each piece of the file. A failure must not unwind through it, so each
 * callback does its work under protect(), and stops the parser if that fails. */
#include "import/xml.h"

#include <expat.h>
#include <string.h>

enum { PIECE_BYTES = 1 << 16 }; /* given to expat at a time, with a poll between */

typedef struct {
    XML_Parser parser;
    const char *path;
    XmlElements open; /* the first is a stand-in for the file, which holds the root */
    bool failed;
    Fault fault;
    /* The arguments of the callback under way. */
    const char *name, *const *attributes;
    const char *text;
    size_t length;
} Parse;

static void handle(Parse *parse, void (*work)(void *)) {
    if (parse->failed || protect(work, parse, &parse->fault))
        return;
    parse->failed = true;
    XML_StopParser(parse->parser, XML_FALSE);
}

static void open_element(void *data) {
    Parse *parse = data;
    XmlElement *element = NEW(XmlElement);
    element->name = textf("%s", parse->name);
    element->line = XML_GetCurrentLineNumber(parse->parser);
    for (const char *const *part = parse->attributes; *part != NULL; part++)
        PUSH(element->attributes, textf("%s", *part));
    PUSH(LAST(parse->open)->children, element);
    PUSH(parse->open, element);
}

static void add_text(void *data) {
    Parse *parse = data;
    put_bytes(&LAST(parse->open)->text, parse->text, parse->length);
}

static void refuse_document_type(void *data) {
    const Parse *parse = data;
    fail("%s:%lu: this file has a <!DOCTYPE …>, and those are not read\n"
         "JFLAP writes none; take it out, with any entities that it declares",
         parse->path, (unsigned long)XML_GetCurrentLineNumber(parse->parser));
}

static void on_start(void *data, const XML_Char *name, const XML_Char **attributes) {
    Parse *parse = data;
    parse->name = name;
    parse->attributes = attributes;
    handle(parse, open_element);
}

static void on_end(void *data, const XML_Char *name) {
    Parse *parse = data;
    (void)name;
    if (!parse->failed)
        parse->open.count--;
}

static void on_text(void *data, const XML_Char *text, int length) {
    Parse *parse = data;
    parse->text = text;
    parse->length = (size_t)length;
    handle(parse, add_text);
}

static void on_document_type(void *data, const XML_Char *name, const XML_Char *system_id,
                             const XML_Char *public_id, int has_internal_subset) {
    (void)name;
    (void)system_id;
    (void)public_id;
    (void)has_internal_subset;
    handle(data, refuse_document_type);
}

static void free_parser(void *data) {
    const Parse *parse = data;
    XML_ParserFree(parse->parser);
}

static size_t leading_space(const Buffer *text) {
    size_t at = 0;
    while (at < text->count && text->at[at] != '\0' && strchr(" \t\r\n", text->at[at]) != NULL)
        at++;
    return at;
}

bool looks_like_xml(const Buffer *text) {
    const size_t at = leading_space(text);
    return at < text->count && text->at[at] == '<';
}

static _Noreturn void fail_to_parse(const Parse *parse) {
    if (parse->failed)
        fail_again(&parse->fault);
    const enum XML_Error error = XML_GetErrorCode(parse->parser);
    if (error == XML_ERROR_NO_MEMORY)
        fail_as(FAULT_MEMORY, "there is not enough memory to read %s", parse->path);
    fail("%s:%lu:%lu: this is not well-formed XML: %s", parse->path,
         (unsigned long)XML_GetCurrentLineNumber(parse->parser),
         (unsigned long)XML_GetCurrentColumnNumber(parse->parser) + 1,
         error == XML_ERROR_NO_ELEMENTS ? "it ends too early" : XML_ErrorString(error));
}

const XmlElement *xml_parse(const Buffer *text, const char *path) {
    Parse *parse = NEW(Parse);
    parse->path = path;
    PUSH(parse->open, NEW(XmlElement));
    region_defer(free_parser, parse);
    parse->parser = XML_ParserCreate("UTF-8");
    if (parse->parser == NULL)
        fail_as(FAULT_MEMORY, "there is not enough memory to read %s", path);
    XML_SetUserData(parse->parser, parse);
    XML_SetElementHandler(parse->parser, on_start, on_end);
    XML_SetCharacterDataHandler(parse->parser, on_text);
    XML_SetStartDoctypeDeclHandler(parse->parser, on_document_type);
    size_t done = 0;
    do {
        task_poll();
        const size_t piece = MIN(text->count - done, PIECE_BYTES);
        const bool is_last = done + piece == text->count;
        if (XML_Parse(parse->parser, text->at + done, (int)piece, is_last) != XML_STATUS_OK ||
            parse->failed)
            fail_to_parse(parse);
        done += piece;
    } while (done < text->count);
    return parse->open.at[0]->children.at[0];
}

const char *xml_attribute(const XmlElement *element, const char *name) {
    for (size_t i = 0; element != NULL && i < element->attributes.count; i += 2)
        if (text_equal(element->attributes.at[i], name))
            return element->attributes.at[i + 1];
    return NULL;
}

const XmlElement *xml_child(const XmlElement *element, const char *name) {
    if (element != NULL)
        EACH (child, element->children)
            if (text_equal((*child)->name, name))
                return *child;
    return NULL;
}

const char *xml_child_text(const XmlElement *element, const char *name) {
    const XmlElement *child = xml_child(element, name);
    if (child == NULL)
        return NULL;
    return child->text.count == 0 ? "" : text_copy(child->text.at, child->text.count);
}
