#include "text/names.h"

#include <ctype.h>

bool is_name_letter(Letter letter) {
    return letter_is_ascii(letter) && (isalnum((int)letter) || letter == '_');
}

bool is_name(const char *text) {
    size_t length = 0;
    while (is_name_letter((uint8_t)text[length]))
        length++;
    return length > 0 && text[length] == '\0' && !isdigit((unsigned char)text[0]);
}

static bool is_control(Letter letter) {
    return letter < ' ' || (letter >= 0x7F && letter < 0xA0);
}

const char *variable_name_flaw(const char *name, size_t length) {
    if (length == 0)
        return "this name is empty";
    for (size_t at = 0; at < length;) {
        const Letter letter = utf8_next(name, &at);
        if (letter == '>')
            return "a variable's name cannot hold `>`";
        if (is_control(letter))
            return textf("a variable's name cannot hold the control letter U+%04X", letter);
    }
    name = text_copy(name, length);
    if (text_equal(name, "@line") || text_equal(name, "@file"))
        return textf("%s is a column that spanlab adds to rows\nchoose another name", name);
    return NULL;
}

const char *name_text(const char *name) {
    if (is_name(name))
        return name;
    Buffer text = {0};
    put_char(&text, '`');
    for (; *name != '\0'; name++) {
        if (*name == '`')
            put_char(&text, '`');
        put_char(&text, *name);
    }
    put_char(&text, '`');
    return buffer_text(&text);
}
