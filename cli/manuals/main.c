/* Usage: vserdes-manuals TEMPLATE OUTPUT
 *
 * Run by the build. Copies the template, and fills in each @NAME@ in it. */
#include "manuals.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *mark;
    bool (*write)(FILE *to);
} places[] = {
    {"@VERSION@", write_version},
    {"@MAN_QUESTIONS@\n", write_man_questions},
    {"@MAN_VERBS@\n", write_man_verbs},
    {"@BASH_TABLES@\n", write_bash_tables},
};

bool write_version(FILE *to)
{
    return fputs(vserdes_version(), to) != EOF;
}

static bool write_line(FILE *to, const char *line)
{
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        const char *mark = strstr(line, places[i].mark);
        if (mark) {
            fwrite(line, 1, (size_t)(mark - line), to);
            return places[i].write(to) && write_line(to, mark + strlen(places[i].mark));
        }
    }
    return fputs(line, to) != EOF;
}

static bool copy(FILE *from, const char *path)
{
    FILE *to = fopen(path, "w");
    if (!to)
        return false;
    char *line = NULL;
    size_t room = 0;
    bool ok = true;
    while (ok && getline(&line, &room, from) >= 0)
        ok = write_line(to, line);
    free(line);
    ok = ok && !ferror(from) && !ferror(to);
    return fclose(to) == 0 && ok;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("Usage: vserdes-manuals TEMPLATE OUTPUT\n", stderr);
        return EXIT_FAILURE;
    }
    FILE *from = fopen(argv[1], "r");
    if (!from) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    const bool ok = copy(from, argv[2]);
    if (!ok) {
        fprintf(stderr, "%s: it could not be written\n", argv[2]);
        remove(argv[2]);
    }
    fclose(from);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
