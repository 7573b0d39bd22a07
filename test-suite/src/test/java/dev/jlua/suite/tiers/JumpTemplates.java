package dev.jlua.suite.tiers;

import java.util.List;

/** Statements with goto, whose loops have shapes that Lua 5.1's own statements never make. */
final class JumpTemplates {
  static final List<String> STATEMENTS =
      List.of(
          "for $I = 1, 3 do if $b then goto continue end $B ::continue:: end",
          "for $I = 1, 3 do $B if $b then break; note(1) end end",
          "do local n = 0 ::top:: n = n + 1 do $B end if n < 3 and $b then goto top end end",
          // A loop with two entries, and two loops that overlap.
          "do local n = 0 if $b then goto mid end ::top:: do $B end ::mid:: n = n + 1 $v = $n if n < 3 then goto top end end",
          "do local n = 0 ::one:: n = n + 1 ::two:: do $B end if n < 2 then goto one end n = n + 1 if n < 5 and $b then goto two end end",
          "do local n, last = 0, many ::top:: local own = $n note((last())) last = function() own = own + 1 return own end n = n + 1 if n < 3 then goto top end end",
          "do local get = many for $I = 1, 3 do for j = 1, 2 do local t = {x = j} get = function() return t.x end if $b then goto out end $B end end ::out:: note((get())) end",
          "do local n = 0 ::retry:: n = n + 1 for _, $L in ipairs({1, 2, 3}) do if n < 3 and $b then goto retry end $B end end",
          "do local t = {x = $n} if $b then goto other end t = {x = 1, y = 2} goto done ::other:: $v = $n ::done:: note(t.x) end");

  private JumpTemplates() {}
}
