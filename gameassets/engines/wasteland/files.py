"""The names of Wasteland's files."""

DISKS = {"GAME1": 0, "GAME2": 1, "MASTER1": 0, "MASTER2": 1}
OWN_NAMES = ("ALLHTDS1", "ALLHTDS2", "ALLPICS1", "ALLPICS2", "END.CPA", "IC0_9.WLF", "MASKS.WLF", "COLORF.FNT")
COMMON_NAMES = ("TITLE.PIC", "CURS", "WL.EXE", *DISKS)  # other programs have these too
