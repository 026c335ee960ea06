#include <stdio.h>
#include <stdlib.h>
#ifdef LPTUNE
#define K(name, value) ({ static double t = NAN; if (t != t) t = getenv("K_" #name) ? atof(getenv("K_" #name)) : (value); t; })
#else
#define K(name, value) (value)
#endif
