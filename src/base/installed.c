#include "base/installed.h"

#include "base/file.h"
#include "base/portable.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Made by the Makefile: BINDIR, LIBDIR, PKGDATADIR, PKGLIBEXECDIR and HELPER_NAME. */
#include <installation.h>

enum { LONGEST_PATH = 4096 };

static const char helper_in_build[] = "spanlab-graphviz";

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

/* The folder that a file really is in, past all symbolic links; NULL if there is no such file. */
static const char *real_directory(const char *path) {
    char copy[LONGEST_PATH];
    char *real = realpath(path, NULL);
    const bool found = real != NULL && strlen(real) < sizeof copy;
    if (found)
        memcpy(copy, real, strlen(real) + 1);
    free(real); /* before anything can fail */
    return found ? path_directory(copy) : NULL;
}

/* The file that a shell runs for this command name, or NULL. */
static const char *find_command(const char *name) {
    if (strchr(name, '/') != NULL)
        return name;
    const char *folders = getenv("PATH");
    while (folders != NULL) {
        const size_t length = strcspn(folders, ":");
        const char *path = textf("%s/%s", length == 0 ? "." : text_copy(folders, length), name);
        struct stat status;
        if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0)
            return path;
        folders = folders[length] == ':' ? folders + length + 1 : NULL;
    }
    return NULL;
}

/* Where the file that holds this code is, and where `configure` meant it to be. */
typedef struct {
    const char *folder; /* NULL if that is not known */
    const char *intended;
    bool is_foreign; /* it is somebody else's program */
} Origin;

static Origin find_origin(void) {
    char path[LONGEST_PATH];
    if (shared_library_path(path, sizeof path))
        return (Origin){.folder = real_directory(path), .intended = LIBDIR};
    const char *name = context_current()->program_name;
    Origin origin = {.intended = BINDIR, .is_foreign = name == NULL};
    if (running_program_path(path, sizeof path)) {
        /* The folder outlasts the program, which an upgrade may have replaced by now. */
        origin.folder = exists(path) ? real_directory(path) : path_directory(path);
    } else if (name != NULL) {
        const char *command = find_command(name);
        origin.folder = command != NULL ? real_directory(command) : NULL;
    }
    return origin;
}

/* The way from one absolute folder to a path: from /usr/bin to /usr/share/x it is ../share/x. */
static const char *relative_path(const char *from, const char *to) {
    for (;;) {
        from += strspn(from, "/");
        to += strspn(to, "/");
        const size_t length = strcspn(from, "/");
        if (length == 0 || length != strcspn(to, "/") || strncmp(from, to, length) != 0)
            break;
        from += length;
        to += length;
    }
    Buffer way = {0};
    while (*from != '\0') {
        put(&way, "../");
        from += strcspn(from, "/");
        from += strspn(from, "/");
    }
    put(&way, to);
    return buffer_text(&way);
}

/* The build tree that the code is in, or NULL. Libtool keeps the library one folder down. */
static const char *build_tree(const char *folder) {
    if (text_equal(path_name(folder), ".libs"))
        folder = path_directory(folder);
    const bool has_helper = exists(textf("%s/%s", folder, helper_in_build));
    return has_helper || exists(textf("%s/config.status", folder)) ? folder : NULL;
}

/* The configured path, if the file is nowhere. */
static const char *find(const char *in_build, const char *configured) {
    const Origin origin = find_origin();
    if (origin.folder == NULL || (origin.is_foreign && exists(configured)))
        return configured;
    const char *tree = build_tree(origin.folder);
    if (tree != NULL && exists(textf("%s/%s", tree, in_build)))
        return textf("%s/%s", tree, in_build);
    const char *moved = textf("%s/%s", origin.folder, relative_path(origin.intended, configured));
    return exists(moved) ? moved : configured;
}

const char *installed_data(const char *name) {
    const char *path = find(textf("share/%s", name), textf("%s/%s", PKGDATADIR, name));
    if (!exists(path))
        fail("%s is missing; spanlab is not installed completely", path);
    return path;
}

const char *installed_helper(void) {
    const char *chosen = getenv("SPANLAB_GRAPHVIZ");
    if (chosen != NULL && *chosen != '\0')
        return chosen;
    return find(helper_in_build, PKGLIBEXECDIR "/" HELPER_NAME);
}

/* The XDG specification says to ignore a relative path. */
const char *user_file(const char *variable, const char *fallback, const char *name) {
    const char *base = getenv(variable);
    if (base != NULL && base[0] == '/')
        return textf("%s/spanlab/%s", base, name);
    const char *home = path_expand("~");
    return home[0] == '/' ? textf("%s/%s/spanlab/%s", home, fallback, name) : NULL;
}
