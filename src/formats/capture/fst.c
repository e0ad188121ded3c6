/* FST, GTKWave's own format: its fst2vcd turns the file into a VCD, which is then read. */
#include "formats/capture/vcd.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* The first block is a header of 329 bytes, or a wrapper round the gzip of all the rest. */
static bool match(const uint8_t *bytes, size_t size)
{
    return size >= 19 && (memcmp(bytes, "\0\0\0\0\0\0\0\1\x49", 9) == 0 ||
                          (bytes[0] == 254 && bytes[17] == 0x1F && bytes[18] == 0x8B));
}

/* Both files go by descriptor, so no name of the user's reaches the other program. */
static bool convert(vs_reader *reader, int fst, int vcd)
{
    vs_error *err = reader->job->err;
    char program[] = "fst2vcd", from[] = "/dev/stdin";
    char *const arguments[] = {program, from, NULL};
    posix_spawn_file_actions_t files;
    if (posix_spawn_file_actions_init(&files) != 0)
        return vs_fail_memory(err);
    posix_spawn_file_actions_adddup2(&files, fst, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, vcd, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    int refused = posix_spawnp(&child, program, &files, NULL, arguments, environ), status = 0;
    posix_spawn_file_actions_destroy(&files);
    while (!refused && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    /* POSIX also allows a program that cannot be run to show as this status. */
    if (!refused && WIFEXITED(status) && WEXITSTATUS(status) == 127)
        refused = ENOENT;
    if (refused)
        return vs_fail(err,
                       "%s: FST is read through fst2vcd, which cannot be run (%s); install "
                       "GTKWave, or save a VCD",
                       reader->name, strerror(refused));
    if (status != 0 || lseek(vcd, 0, SEEK_END) <= 0)
        return vs_fail(err,
                       "%s: fst2vcd failed; the file is damaged or unfinished, or the "
                       "temporary folder is full",
                       reader->name);
    return lseek(vcd, 0, SEEK_SET) == 0;
}

static bool reopen(vs_reader *reader, int vcd)
{
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", vcd);
    vs_input *input = vs_input_open(reader->job, path);
    if (!input)
        return false;
    vs_input_close(reader->input);
    reader->input = input;
    return vs_input_keep(input);
}

static bool open_converted(vs_reader *reader)
{
    const int fst = vs_reader_spool(reader);
    if (fst < 0)
        return false;
    const int vcd = vs_reader_scratch_file(reader);
    const bool ok = vcd >= 0 && convert(reader, fst, vcd) && reopen(reader, vcd);
    close(fst);
    if (vcd >= 0)
        close(vcd);
    return ok && vs_vcd_open(reader);
}

const vs_capture_format vs_fst_format = {
    .name = "FST",
    .state_size = sizeof(vs_vcd),
    .match = match,
    .open = open_converted,
    .start = vs_vcd_start,
    .read = vs_vcd_read,
    .count_changes = vs_vcd_count_changes,
    .close = vs_vcd_close,
};
