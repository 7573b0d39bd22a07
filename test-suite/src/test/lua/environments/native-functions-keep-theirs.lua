print(getfenv(print) == _G, pcall(setfenv, print, {}))
print(pcall(getfenv, 50))
print(pcall(getfenv, -1))
