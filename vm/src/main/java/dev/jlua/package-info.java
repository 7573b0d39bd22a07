/**
 * Runs Lua 5.1 inside a Java program. Start at {@link dev.jlua.Lua}.
 *
 * <h2 id="values">Values</h2>
 *
 * <table>
 *   <caption>How values cross between the languages</caption>
 *   <tr><th>Lua<th>comes to Java as<th>is made from
 *   <tr><td>nil<td>{@code null}<td>{@code null}
 *   <tr><td>boolean<td>{@code Boolean}<td>{@code Boolean}
 *   <tr><td>number<td>{@code Double}<td>any {@code Number}, rounded to a double
 *   <tr><td>string<td>{@code String}, or {@code byte[]} if it is not UTF-8
 *       <td>{@code CharSequence}, {@code Character}, an enum constant's name, {@code byte[]}
 *   <tr><td>table<td>{@link dev.jlua.LuaTable}
 *       <td>a copy of a {@code Map}, a {@code Collection} or an array
 *   <tr><td>function<td>{@link dev.jlua.LuaFunction}<td>{@link dev.jlua.JavaFunction}
 *   <tr><td>thread<td>{@link dev.jlua.LuaCoroutine}<td>
 *   <tr><td>userdata<td>the Java object that it was made from, else {@link dev.jlua.LuaUserdata}
 *       <td>any other object; Lua sees only {@linkplain dev.jlua.LuaBuilder#allow allowed} members
 * </table>
 *
 * <p>A {@linkplain dev.jlua.LuaHandle handle} goes back to Lua as the object that it stands for.
 * {@link dev.jlua.LuaValues#get(int, Class)} converts to other Java types. Positions count from 1,
 * as in Lua.
 *
 * <h2>Threads</h2>
 *
 * <p>A state and its handles may be used by any thread, but by one at a time; a second one gets an
 * {@code IllegalStateException}. States share nothing, so each can have a core of its own.
 */
@NullMarked
package dev.jlua;

import org.jspecify.annotations.NullMarked;
