/* Parameters that a build with -DTUNING reads from the environment. */
#ifdef TUNING
#include <stdlib.h>
#define TUNE(name, value)                                                                          \
    ({                                                                                             \
        static double tuned = NAN;                                                                 \
        if (tuned != tuned)                                                                        \
            tuned = getenv(#name) ? atof(getenv(#name)) : (value);                                 \
        tuned;                                                                                     \
    })
#else
#define TUNE(name, value) (value)
#endif
