print(0xff, 0XA, 1e2, .5, 3., 2E-1, ("\a\b\f\n\r\t\v\\\"\'\0\65\0651\q"):byte(1, -1))
print([[
first newline dropped]], [==[]]]=]]==], "a\
b") --[=[ a long
comment ]=] print("after")
print(loadstring("return [[a\r\nb\n\rc\rd]]")():byte(1, -1))
