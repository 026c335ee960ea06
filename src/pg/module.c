/* What happens when the library is loaded. */
#include "postgres.h"

#include <limits.h>

#include "utils/guc.h"

#include "pg/call.h"

PG_MODULE_MAGIC;

/* The default has room for the most points or the largest matrix. A 32-bit server has less. */
#define DEFAULT_MAX_MEMORY Min(4 * 1024 * 1024, MAX_KILOBYTES)
#define MIN_MAX_MEMORY 64

/*
 * The library may first be loaded in a parallel query, and must then still take the role's value.
 */
#ifdef GUC_ALLOW_IN_PARALLEL
#define ALLOW_IN_PARALLEL GUC_ALLOW_IN_PARALLEL
#else
#define ALLOW_IN_PARALLEL 0
#endif

int max_memory_setting = DEFAULT_MAX_MEMORY;

/* NOLINTBEGIN(bugprone-reserved-identifier,readability-redundant-declaration) */
PGDLLEXPORT void _PG_init(void);
/* NOLINTEND(bugprone-reserved-identifier,readability-redundant-declaration) */

void _PG_init(void)
{
    DefineCustomIntVariable("orienteering.max_memory",
                            "Sets the most memory that one orienteering call may use.", NULL,
                            &max_memory_setting, DEFAULT_MAX_MEMORY, MIN_MAX_MEMORY, MAX_KILOBYTES,
                            PGC_SUSET, GUC_UNIT_KB | ALLOW_IN_PARALLEL, NULL, NULL, NULL);
#if PG_VERSION_NUM >= 150000
    MarkGUCPrefixReserved("orienteering");
#else
    EmitWarningsOnPlaceholders("orienteering");
#endif
}
