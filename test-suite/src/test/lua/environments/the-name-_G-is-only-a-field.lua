local globals = _G
_G = nil
value = 1
print(globals.value, getfenv() == globals, _VERSION)
