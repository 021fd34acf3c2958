#include "base/installed.h"

#include "base/file.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

static const char *program_directory(void) {
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path);
    return length <= 0 ? PKGDATADIR : path_directory(text_copy(path, (size_t)length));
}

/* The last place, if it is in none. */
static const char *find(const char *name, const char *in_build, const char *relative,
                        const char *configured) {
    const char *here = program_directory();
    const char *places[] = {textf("%s/%s%s", here, in_build, name),
                            textf("%s/%s/%s", here, relative, name)};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (access(places[i], F_OK) == 0)
            return places[i];
    return textf("%s/%s", configured, name);
}

const char *installed_data(const char *name) {
    const char *path = find(name, "share/", "../share/spanlab", PKGDATADIR);
    if (access(path, F_OK) != 0)
        fail("%s is missing; spanlab is not installed completely", path);
    return path;
}

const char *installed_helper(void) {
    const char *chosen = getenv("SPANLAB_GRAPHVIZ");
    return chosen != NULL && *chosen != '\0'
               ? chosen
               : find("spanlab-graphviz", "", "../libexec/spanlab", PKGLIBEXECDIR);
}

const char *user_file(const char *variable, const char *fallback, const char *name) {
    const char *base = getenv(variable);
    if (base != NULL && base[0] == '/')
        return textf("%s/spanlab/%s", base, name);
    const char *home = path_expand("~");
    return home[0] == '/' ? textf("%s/%s/spanlab/%s", home, fallback, name) : NULL;
}
