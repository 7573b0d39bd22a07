print(("key = value"):match("^((%w)%w*)%s*=%s*()(.*)()$"))
print(("key = value"):find("(=)()"))
print(("say 'it\"s' now"):match("([\"'])(.-)%1"))
print(("abab"):match("^(.+)%1$"), ("abac"):match("^(.+)%1$"), ("x"):match("(y*)") == "")
