/* pcre2-count REGEX FILE counts one match for each start with PCRE2's JIT, on the mapped file.
 * `!x{…}` in the regex becomes a named group. */
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

static void translate(const char *regex, char *out) {
    bool is_capture[256] = {false};
    size_t depth = 0;
    while (*regex != '\0') {
        const int name = *regex == '!' ? (int)strspn(regex + 1, "abcdefghijklmnopqrstuvwxyz") : 0;
        if (name > 0 && regex[name + 1] == '{') {
            out += sprintf(out, "(?<%.*s>", name, regex + 1);
            regex += name + 2;
            is_capture[depth++] = true;
            continue;
        }
        if (*regex == '{')
            is_capture[depth++] = false;
        *out++ = (char)(*regex == '}' && depth > 0 && is_capture[--depth] ? ')' : *regex);
        regex++;
    }
    *out = '\0';
}

int main(int argc, char **argv) {
    char regex[1024];
    struct stat status;
    const int fd = argc == 3 && strlen(argv[1]) < 256 ? open(argv[2], O_RDONLY) : -1;
    if (fd < 0 || fstat(fd, &status) != 0)
        return 2;
    translate(argv[1], regex);
    int error;
    PCRE2_SIZE where;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)regex, PCRE2_ZERO_TERMINATED, PCRE2_DOTALL, &error, &where, NULL);
    const size_t size = (size_t)status.st_size;
    const unsigned char *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (code == NULL || pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) != 0 || text == MAP_FAILED)
        return 2;
    pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
    size_t count = 0;
    for (size_t at = 0; at <= size && pcre2_jit_match(code, text, size, at, 0, match, NULL) >= 0;
         count++)
        at = pcre2_get_ovector_pointer(match)[0] + 1;
    printf("%zu\n", count);
    return 0;
}
