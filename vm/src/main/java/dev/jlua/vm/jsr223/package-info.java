/**
 * The {@code javax.script} engine. It is built on the exported API, and sees nothing of the VM.
 *
 * <p>Every set of engine-scope bindings has a state of its own, made with the settings of the
 * engine that runs the script. No state is ever run under other settings than those that made it,
 * and what passes from one state to another is a copy.
 */
@NullMarked
package dev.jlua.vm.jsr223;

import org.jspecify.annotations.NullMarked;
