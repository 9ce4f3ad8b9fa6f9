// Items that use each part of the registry's format.
import { ui, universal } from "./shadcn.js";

const tag = ui(
  "tag",
  `"use client"

import * as React from "react"
import { cva, type VariantProps } from "class-variance-authority"

import { cn } from "@/registry/new-york-v4/lib/utils"

const tagLook = cva("cn-tag inline-flex", { variants: { tone: { loud: "cn-tag-loud font-bold" } } })

/** What a tag takes. */
interface TagProps extends React.ComponentProps<"span">, VariantProps<typeof tagLook> {
  asChild?: boolean
}

function Tag({ className, tone, ...props }: TagProps) {
  const [count] = React.useState<number | undefined>(0)
  return <span data-count={count! as number} className={cn("cn-font-heading", tagLook({ tone }), className)} {...props} />
}

export { Tag, type TagProps }
`,
  { dependencies: ["class-variance-authority"] },
);

const useFlag = {
  name: "use-flag",
  type: "registry:hook",
  files: [
    {
      path: "registry/new-york-v4/hooks/use-flag.ts",
      type: "registry:hook",
      content: `import { useState } from "react"

export type Flag = readonly [boolean, () => void]

export function useFlag(start?: boolean): Flag {
  const [isOn, setOn] = useState(Boolean(start))
  return [isOn, () => setOn(!isOn)] as const
}
`,
    },
  ],
};

const picker = ui(
  "picker",
  `import { IconPlaceholder } from "@/app/(create)/components/icon-placeholder"
import { useFlag } from "@/registry/new-york-v4/hooks/use-flag"
import { Tag } from "@/registry/new-york-v4/ui/tag"

export function Picker() {
  const [isOpen] = useFlag()
  return (
    <ul className="cn-menu-target cn-menu-translucent p-1">
      <li className="cn-picker-row">
        <Tag asChild>
          <a href="#top">Top {isOpen}</a>
        </Tag>
        <IconPlaceholder
          lucide="StarIcon"
          tabler="IconStar"
          hugeicons="Star01Icon"
          phosphor="StarIcon"
          remixicon="RiStarLine"
          className="size-4"
        />
      </li>
    </ul>
  )
}
`,
  {
    registryDependencies: ["tag", "use-flag"],
    dependencies: ["left-pad@1.3.0", "react"],
    devDependencies: ["@types/left-pad"],
    cssVars: {
      theme: { "animate-peek": "peek 1s ease" },
      light: { picker: "210 40% 96%", "picker-edge": "oklch(0.9 0 0)", "picker-gap": "2px", radius: "2px" },
      dark: { picker: "210 40% 10%" },
    },
    css: {
      '@import "tw-animate-css"': {},
      "@plugin @tailwindcss/typography": {},
      "@keyframes peek": { from: { opacity: "0" }, to: { opacity: "1" } },
      "@utility picker-row": { "min-height": "2rem" },
      "@layer base": { ul: { "@apply list-none": {} }, "li > a": { color: "inherit" } },
    },
    envVars: { PICKER_URL: "https://picker.example", PICKER_KEY: "" },
    docs: "Open it with a click.",
  },
);

const inbox = {
  name: "inbox",
  type: "registry:block",
  registryDependencies: ["picker", "@acme/stamp"],
  files: [
    {
      path: "registry/new-york-v4/blocks/inbox/page.tsx",
      type: "registry:page",
      target: "app/inbox/page.tsx",
      content: `import { Letter } from "@/registry/new-york-v4/blocks/inbox/components/letter"
import { Folders } from "@/registry/new-york-v4/blocks/inbox/folders"
import { sort } from "@/registry/new-york-v4/blocks/inbox/lib/sort"

export default function Page() {
  return <Folders>{sort([<Letter key="a" />])}</Folders>
}
`,
    },
    {
      path: "registry/new-york-v4/blocks/inbox/components/letter.tsx",
      type: "registry:component",
      content: `import { Picker } from "@/components/ui/picker"
import { Stamp } from "@/registry/acme/stamp"

export const Letter = () => <Stamp><Picker /></Stamp>
`,
    },
    {
      path: "registry/new-york-v4/blocks/inbox/folders.tsx",
      type: "registry:component",
      target: "@components/mail/folders.tsx",
      content: "export const Folders = (props: object) => <nav {...props} />\n",
    },
    {
      path: "registry/new-york-v4/blocks/inbox/lib/sort.ts",
      type: "registry:lib",
      content: "export const sort = <Item>(list: Item[]): Item[] => list.toSorted()\n",
    },
    {
      path: "letters.json",
      type: "registry:file",
      target: "data/letters.json",
      content: '{"from":"@/lib/utils"}',
    },
    { path: "mail.md", type: "registry:file", target: "~/docs/mail.md", content: "# Mail\n" },
  ],
};

const stamp = {
  name: "stamp",
  type: "registry:ui",
  files: [
    {
      path: "registry/acme/stamp.tsx",
      type: "registry:ui",
      content: "export const Stamp = (props: object) => <b {...props} />\n",
    },
  ],
};

const dusk = {
  name: "dusk",
  type: "registry:theme",
  cssVars: { light: { radius: "3px", accent: "#c60" }, dark: { accent: "#fa3" } },
};

const wobble = ui("wobble", 'export const Wobble = () => <i className="animate-wobble" />\n', {
  cssVars: { light: { wobble: "10 20% 30%" } },
  tailwind: {
    config: {
      plugins: ['require("tailwindcss-animate")'],
      theme: {
        extend: {
          keyframes: { wobble: { from: { rotate: "0deg" }, to: { rotate: "3deg" } } },
          animation: { wobble: "wobble 1s infinite" },
        },
      },
    },
  },
});

const houseRules = universal("house-rules", {
  "~/.cursor/rules/house.mdc": "Import from @/lib/utils.\n",
  "~/.env.example": "# Where mail goes.\nMAIL_HOST=localhost\n",
});

export const ITEMS = [tag, useFlag, picker, inbox, stamp, dusk, wobble, houseRules];
