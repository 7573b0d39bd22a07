local object = {}
print(select(2, pcall(error, object)) == object)
print(pcall(error))
print(pcall(error, false))
print(pcall(function() error(42) end))
print(type(select(2, pcall(error, 42, 0))))
print(select(2, pcall(error, "a\0b", 0)) == "a\0b")
