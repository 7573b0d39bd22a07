local long = ("ab"):rep(20000)
print(#long:match("^(.*)b$"), #long:match("^(.-)$"), long:find("c", 1, true), long:find("^[ab]*c"))
print(select(2, long:gsub("ba", "")), (long .. "c"):find("b-c"))
