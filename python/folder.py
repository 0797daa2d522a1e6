"""Prints the folder under a prefix in which this Python looks for modules: folder.py PREFIX."""
import site
import sys

prefix = sys.argv[1].rstrip("/")
searched = [folder for folder in [*site.getsitepackages(), site.getusersitepackages()]
            if folder.startswith(prefix + "/lib/")]
usual = f"{prefix}/lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages"
print(searched[0] if searched else usual)
