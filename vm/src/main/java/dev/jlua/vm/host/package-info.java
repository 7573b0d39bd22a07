/**
 * The border between a Java host and a VM: entering a state, holding its objects, copying values
 * and errors across, and running Java functions and asynchronous calls.
 *
 * <p>The exported types of {@code dev.jlua} are thin fronts of the classes here, and nothing here
 * names them. Where one has to be made or recognised, {@link dev.jlua.vm.host.ApiTypes} does it.
 *
 * <p>Every use of a heap lies between {@code HostState.enter} and {@code leave}. The public methods
 * enter by themselves, and throw only the API's exceptions.
 */
@NullMarked
package dev.jlua.vm.host;

import org.jspecify.annotations.NullMarked;
