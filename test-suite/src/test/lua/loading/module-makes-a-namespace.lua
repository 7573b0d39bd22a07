local print, globals = print, _G
loadstring([[module("outer.inner", package.seeall) function answer() return tostring(42) end]])()
local inner = globals.outer.inner
print(inner.answer(), inner._NAME, inner._PACKAGE, inner._M == inner, package.loaded["outer.inner"] == inner, answer)
