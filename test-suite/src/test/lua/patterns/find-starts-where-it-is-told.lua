local text = "a.b\0a.b"
print(text:find("b", 4))
print(text:find("a", -3))
print(text:find("^a", 5))
print(text:find(".", 3, true))
print(text:find("\0a", 1, true))
print(text:find("%z"))
print(text:find("", 20))
print(text:find("c"), text:find("b", 8))
