#include "files/rational_function.h"
