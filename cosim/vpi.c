/* Each function of dpi.h as a system function or task for Icarus: vserdes_dpi_NAME is
 * $vserdes_NAME. */
#include "instance.h"

#include <vpi_user.h>

#include <stdlib.h>
#include <string.h>

enum { ARGUMENTS_MAX = 8 };

typedef struct call {
    vpiHandle arguments[ARGUMENTS_MAX];
    char *texts[ARGUMENTS_MAX]; /* copies, since the simulator has one buffer for all */
} call;

static s_vpi_value value_of(const call *c, int index, int format)
{
    s_vpi_value value = {.format = format};
    if (!c->arguments[index])
        give_up("a call lacks its argument %d", index + 1);
    vpi_get_value(c->arguments[index], &value);
    return value;
}

static const char *text_of(call *c, int index)
{
    const char *text = value_of(c, index, vpiStringVal).value.str;
    /* Icarus shows the zero bytes that pad a string parameter as spaces. */
    c->texts[index] = strdup(text + strspn(text, " "));
    if (!c->texts[index])
        give_up("out of memory");
    return c->texts[index];
}

#define INT(index) value_of(c, index, vpiIntVal).value.integer
#define REAL(index) value_of(c, index, vpiRealVal).value.real
#define TEXT(index) text_of(c, index)

#define CALLS(FUNCTION, TASK)                                                                      \
    FUNCTION(chip_new, TEXT(0), INT(1), TEXT(2), INT(3), INT(4), INT(5), INT(6))                   \
    TASK(set, INT(0), TEXT(1), REAL(2))                                                            \
    FUNCTION(get, INT(0), TEXT(1))                                                                 \
    FUNCTION(transmit, INT(0), INT(1), INT(2))                                                     \
    FUNCTION(word, INT(0), INT(1))                                                                 \
    TASK(put, INT(0), INT(1), INT(2))                                                              \
    FUNCTION(receive, INT(0))                                                                      \
    FUNCTION(chip_next, INT(0))                                                                    \
    TASK(hear, INT(0), INT(1))                                                                     \
    FUNCTION(i2c, INT(0), INT(1), INT(2))                                                          \
    FUNCTION(source_new, TEXT(0), TEXT(1), TEXT(2), INT(3), TEXT(4), INT(5), INT(6))               \
    FUNCTION(source_period_ps, INT(0))                                                             \
    FUNCTION(source_next, INT(0))                                                                  \
    FUNCTION(source_end, INT(0))                                                                   \
    FUNCTION(data, INT(0))                                                                         \
    FUNCTION(control, INT(0))                                                                      \
    FUNCTION(checker_new, TEXT(0), TEXT(1), TEXT(2), INT(3), TEXT(4))                              \
    TASK(check, INT(0), INT(1), INT(2), REAL(3))                                                   \
    FUNCTION(checker_finish, INT(0), TEXT(1), REAL(2), REAL(3))                                    \
    FUNCTION(probe_new, TEXT(0), TEXT(1), TEXT(2), INT(3), TEXT(4), INT(5), INT(6))                \
    TASK(probe, INT(0), TEXT(1), REAL(2))                                                          \
    FUNCTION(probe_finish, INT(0), TEXT(1), REAL(2))                                               \
    FUNCTION(encode, INT(0), INT(1))                                                               \
    FUNCTION(decode, INT(0), INT(1))

#define DEFINE_FUNCTION(name, ...)                                                                 \
    static int call_##name(call *c)                                                                \
    {                                                                                              \
        return vserdes_dpi_##name(__VA_ARGS__);                                                    \
    }

#define DEFINE_TASK(name, ...)                                                                     \
    static int call_##name(call *c)                                                                \
    {                                                                                              \
        vserdes_dpi_##name(__VA_ARGS__);                                                           \
        return 0;                                                                                  \
    }

CALLS(DEFINE_FUNCTION, DEFINE_TASK)

#define LIST_FUNCTION(name, ...) {"$vserdes_" #name, vpiSysFunc, call_##name},
#define LIST_TASK(name, ...) {"$vserdes_" #name, vpiSysTask, call_##name},

static const struct entry {
    const char *name;
    int type;
    int (*call)(call *c);
} entries[] = {CALLS(LIST_FUNCTION, LIST_TASK)};

static PLI_INT32 dispatch(PLI_BYTE8 *user)
{
    const struct entry *entry = (const struct entry *)user;
    vpiHandle site = vpi_handle(vpiSysTfCall, NULL), list = vpi_iterate(vpiArgument, site);
    call c = {0};
    int count = 0;
    for (vpiHandle argument; list && (argument = vpi_scan(list));)
        if (count < ARGUMENTS_MAX)
            c.arguments[count++] = argument;

    s_vpi_value result = {.format = vpiIntVal, .value.integer = entry->call(&c)};
    if (entry->type == vpiSysFunc)
        vpi_put_value(site, &result, NULL, vpiNoDelay);
    for (int i = 0; i < count; i++)
        free(c.texts[i]);
    return 0;
}

static void register_all(void)
{
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++)
        vpi_register_systf(&(s_vpi_systf_data){
            .type = entries[i].type,
            .sysfunctype = vpiIntFunc,
            .tfname = entries[i].name,
            .calltf = dispatch,
            .user_data = (PLI_BYTE8 *)&entries[i],
        });
}

VSERDES_API void (*vlog_startup_routines[])(void) = {register_all, NULL};
