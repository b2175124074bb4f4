"""What several harnesses share: awkward text, and what must hold of any file that is read."""

import json
from contextlib import closing
from io import BytesIO

from mrv.ingest.layouts import as_json
from mrv.readers.cells import text_of
from mrv.readers.layout.stored import from_data
from mrv.readers.options import Options
from mrv.readers.reader import Content, read_again, read_file


def words(text: str) -> list[str]:
    return text.split()


#: Digits that are not 0 to 9, letters that change when their case does, and what marks or splits text.
AWKWARD = [
    *"²①٣９〇½İßſ\u200b\u3000\u2028\x00\x7f\n\r\t\"'\\{}()（）-.,:/%=",
    "0",
    "00",
    "9" * 20,
    "1e999",
    "nan",
    "inf",
]
#: Of plants' tables.
TABLE_WORDS = [
    *words("月份 日期 时间 合计 累计 小计 平均 备注 单位：吨 万kWh (t) (kg) (L) (%)"),
    *words("入炉量 进厂量 上网电量 柴油 密度 停炉 作废"),
    *words("上期示数 本期示数 倍率 1#炉 2#炉 毛重 皮重 净重 车号 磅单号"),
    *words("厨余 纸类 其他 含水率 白班 夜班 峰 谷 发票号码"),
    *words("2021年 2月 31日 2021-02-29 2021-13 2099-12-31 2000-01-01 9999-12-31 0001-01-01"),
    *words("24:00 44256 -5 1,234 #REF!"),
    *AWKWARD,
]
#: Made-up tables of each kind.
TABLES = [
    "月份,入炉量(t),上网电量(万kWh),柴油(kg)\n2021-01,100,3.5,20\n2021-02,90.5,3,0\n合计,190.5,6.5,20\n",
    "2021年3月生产日报\n单位：吨\n日期,1#炉入炉量,2#炉入炉量,进厂量\n1日,5,6,12\n2日,停炉,7,8\n3日,约4,5(估),9\n",
    "项目,单位,2021年1月,2021年2月,累计\n发电量,MWh,10,11,21\n渗滤液,m3,3,4,7\nCOD,mg/L,40000,41000,\n",
    "2021年3月抄表\n项目,上期示数,本期示数,倍率,电量(kWh)\n上网电量,100,110.5,1000,10500\n外购电量,3,3.5,1000,500\n",
    "采样日期,样品编号,厨余(%),纸类(%),橡塑(%),其他(%)\n2021-03-05,S1,55,15,20,10\n2021-04-05,S2,50,20,20,10\n",
    "磅单号,车号,货名,毛重(kg),皮重(kg),净重(kg),过磅时间\n"
    "1,川A1,生活垃圾,20000,12000,8000,2021-03-01 08:00:00\n2,川A2,炉渣,21000,12000,9000,2021-03-02 09:30:00\n",
    "时间,沼气流量(Nm3/h),甲烷浓度(%),火炬温度(°C)\n"
    + "".join(f"2021-03-01 {hour:02}:00,100,55,800\n" for hour in range(24)),
]


def cells_in(data: bytes) -> list[str]:
    """Each line as a cell, as the readers get it."""
    return [text_of(line) for line in data.decode("utf-8", "ignore").split("\n")]


def check_file(data: bytes, options: Options | None = None) -> None:
    """Reading raises nothing. What it accepts can be stored, and an audit reads the same with the stored layout."""
    with closing(read_file("file", BytesIO(data), options or Options())) as content:
        if content.notes.problems:
            return
        for reading in content.readings:
            assert reading.value.is_finite() and reading.value >= 0, reading
            assert reading.period.start <= reading.period.end, reading
        for sample in content.samples:
            assert all(share.is_finite() and share >= 0 for share in sample.shares.values()), sample
        stored = from_data(json.loads(as_json(content.layout).encode("utf-8")))
        with closing(read_again("file", BytesIO(data), stored)) as again:
            assert not again.notes.problems, list(map(str, again.notes.problems))
            assert _records(again) == _records(content)


def _records(content: Content) -> list[object]:
    batches = content.tickets.batches() if content.tickets else ()
    tickets = [{name: batch[name].tolist() for name in ("time", "net", "kind")} for batch in batches]
    return [content.readings, content.samples, tickets]
