/* The answer to --list-ports. */
#ifndef IV_PORT_LIST_H
#define IV_PORT_LIST_H

#include "cli/diag.h"

enum status port_list_print(void);

#endif
