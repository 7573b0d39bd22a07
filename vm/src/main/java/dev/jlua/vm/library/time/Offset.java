package dev.jlua.vm.library.time;

/** What a zone's clocks show at some instant: seconds east of Greenwich, and by what name. */
record Offset(int seconds, boolean summer, String name) {}
