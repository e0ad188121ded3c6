/* Usage: sender PICTURE RECEIVED
 *
 * Sends a picture across an ISL34341 link, as someone else's program would. */
#include <stdio.h>
#include <vserdes/vserdes.h>

int main(int argc, char **argv)
{
    vserdes_error err = {"usage: sender PICTURE RECEIVED"};
    vserdes_request *send = argc == 3 ? vserdes_request_new("send", &err) : NULL;
    const bool is_ready = send && vserdes_request_input(send, argv[1], &err) &&
                          vserdes_request_option(send, "part", "isl34341", &err) &&
                          vserdes_request_option(send, "output", argv[2], &err);
    vserdes_result *result = is_ready ? vserdes_run(send, &err) : NULL;
    const bool passed = result && vserdes_result_passed(result);
    if (!passed)
        fprintf(stderr, "%s\n", result ? vserdes_result_text(result) : err.message);
    vserdes_result_free(result);
    vserdes_request_free(send);
    return !passed;
}
