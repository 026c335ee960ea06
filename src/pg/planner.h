/* Helps the planner to spread a LATERAL query over many routes among parallel workers. */
#ifndef ORIENTEERING_PLANNER_H
#define ORIENTEERING_PLANNER_H

void planner_install_hook(void);

#endif
