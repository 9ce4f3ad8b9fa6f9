import "dotenv/config";
import { HtmlBasePlugin } from "@11ty/eleventy";

export default async function (eleventy) {
  eleventy.addPlugin(HtmlBasePlugin);
  eleventy.addPassthroughCopy("style.css");
  eleventy.addGlobalData(
    "siteUrl",
    process.env.SITE_URL || "http://localhost:8080",
  );
  eleventy.addFilter("timestamp", (date) =>
    new Date(date ?? Date.now()).toISOString(),
  );
  eleventy.addFilter("day", (date) =>
    date.toLocaleDateString("en", { dateStyle: "long", timeZone: "UTC" }),
  );

  // Posts are plain Markdown, so braces in them stay as they are.
  return { markdownTemplateEngine: false };
}
