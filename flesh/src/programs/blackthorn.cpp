#include "cli/commands.hpp"

int main(int count, char** words) { return blackthorn::cli::dispatch({words + 1, words + count}); }
